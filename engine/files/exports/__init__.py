"""Schedules, comparisons and charts as files."""

from engine.files.exports.chart import chart_file
from engine.files.exports.results import (
    SCHEDULE_ENDINGS,
    comparison_file,
    require_ending,
    schedule_endings,
    schedule_file,
)
from engine.files.exports.writing import (
    CHART_ENDINGS,
    TABLE_ENDINGS,
    ending_of,
    write_chart,
    write_comparison,
    write_schedule,
)

__all__ = [
    "CHART_ENDINGS",
    "SCHEDULE_ENDINGS",
    "TABLE_ENDINGS",
    "chart_file",
    "comparison_file",
    "ending_of",
    "require_ending",
    "schedule_endings",
    "schedule_file",
    "write_chart",
    "write_comparison",
    "write_schedule",
]
