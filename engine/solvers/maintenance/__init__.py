"""Movable maintenance, placed together with the jobs, around any solver of shops."""

from engine.solvers.maintenance.placing import place_maintenance
from engine.solvers.maintenance.search import rule_with_maintenance, search_with_maintenance

__all__ = ["place_maintenance", "rule_with_maintenance", "search_with_maintenance"]
