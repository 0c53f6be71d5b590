"""What a saved plan holds, and its form in the store: JSON, compressed with zlib.

Opening it times and checks each schedule again. Unlike a link, it was written by this server, so
its bounds stay proven.
"""

import json
import zlib
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from engine.base.errors import InputError, ScheduleError
from engine.files.plans.shelf import Packed
from engine.model.instance import AnyInstance
from engine.planning import Version
from engine.problems import from_dict, problem_for
from engine.problems.solving import checked_result
from engine.schedule.plan import Plan
from engine.schedule.result import Result
from engine.search.method import Solution

PLAN_FORMAT = 1
MAX_PLAN_BYTES = 32 * 2**20
MAX_VERSIONS = 20


class Unfinished(NamedTuple):
    """What stands in the editor while it is no valid instance, and why it is none."""

    draft: dict[str, Any] | None
    reason: str
    place: str


class SavedPlan(NamedTuple):
    """`instance` is the last valid one. `settings` are the page's, as JSON values."""

    instance: AnyInstance
    results: tuple[Result, ...] = ()
    settings: Mapping[str, Any] = {}
    claimed_bounds: Mapping[str, Fraction] = {}
    unfinished: Unfinished | None = None
    versions: tuple[Version, ...] = ()


def pack_plan(plan: SavedPlan) -> Packed:
    """Raises InputError for a plan that is too large."""
    content = {
        "format": PLAN_FORMAT,
        "instance": plan.instance.written,
        "notes": plan.instance.notes,
        "results": list(map(_written, plan.results)),
        "settings": plan.settings,
        "claimed_bounds": {method: str(bound) for method, bound in plan.claimed_bounds.items()},
        "unfinished": plan.unfinished,
        "versions": [(v.name, v.instance.written, _written(v.result)) for v in plan.versions],
    }
    text = json.dumps(content, separators=(",", ":"), default=_plain).encode()
    if len(text) > MAX_PLAN_BYTES:
        raise InputError(
            f"A saved plan holds up to {MAX_PLAN_BYTES // 2**20} MB, and this one is larger. "
            "Delete some of its versions, or keep the instance as a file."
        )
    return Packed(plan.instance.variant, len(plan.instance.jobs), zlib.compress(text, 1))


def unpack_plan(payload: bytes) -> SavedPlan:
    """Raises InputError."""
    try:
        content = json.loads(zlib.decompress(payload))
        if content["format"] > PLAN_FORMAT:
            raise InputError("This plan was saved by a later twoshop. Upgrade twoshop.")
        instance = from_dict(content["instance"]).noting(*content["notes"])
        return SavedPlan(
            instance,
            tuple(_result(instance, entry) for entry in content["results"]),
            content["settings"],
            {method: Fraction(bound) for method, bound in content["claimed_bounds"].items()},
            Unfinished(*content["unfinished"]) if content["unfinished"] else None,
            tuple(_version(*entry) for entry in content["versions"]),
        )
    except InputError:
        raise
    except (zlib.error, ValueError, KeyError, TypeError, ScheduleError) as error:
        raise InputError(
            f"This saved plan is damaged ({error}). Restore the data folder from a backup."
        ) from None


def _plain(value: Any) -> Any:
    """For what JSON lacks: NumPy's numbers, and a date typed into the editor."""
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _written(result: Result) -> dict[str, Any]:
    return {
        "method": result.method,
        "plan": result.plan,
        "bound": None if result.exact_bound is None else str(result.exact_bound),
        "about": {key: getattr(result, key) for key in ("seconds", "notes", "guarantee")},
        "details": dict(result.details),
    }


def _result(instance: AnyInstance, entry: Mapping[str, Any]) -> Result:
    parts = entry["plan"] or ()
    numbers: list[Any] = [None if part is None else tuple(part) for part in parts]
    solution = Solution(
        Plan(*numbers) if numbers else None,
        bound=None if entry["bound"] is None else Fraction(entry["bound"]),
        details=entry["details"],
    )
    result = checked_result(problem_for(instance.variant), instance, entry["method"], solution)
    return replace(result, **entry["about"])


def _version(name: str, written: Mapping[str, Any], entry: Mapping[str, Any]) -> Version:
    instance = from_dict(written)
    return Version(name, instance, _result(instance, entry))
