"""The independent schedule checker.

It reads the instance as the user wrote it and shares no code with the shop model, the decoder or
the methods: it has its own conversion to ticks, merging of stops and account of lost work.
"""

from engine.schedule.checker.demands import MILLION, millionths
from engine.schedule.checker.schedule import check_schedule

__all__ = ["MILLION", "check_schedule", "millionths"]
