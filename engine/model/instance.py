"""What the instances of all problems have in common."""

import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from hashlib import sha256
from typing import Annotated, Any, Generic, Literal, Self, TypeVar

from pydantic import Field, PrivateAttr, ValidationInfo, field_validator, model_validator

from engine.base.errors import InputError, quoted
from engine.base.limits import MAX_NAME_LENGTH, MAX_TOTAL, limit_jobs
from engine.model.conversion import Written, shop_of
from engine.model.fields import Name
from engine.model.record import Record, validate
from engine.model.shop import Shop

TOO_LARGE = (
    "the times are too large for exact totals: they would overflow. Use a larger unit, fewer "
    "decimals or fewer jobs."
)


class Job(Record):
    name: Name = ""


J = TypeVar("J", bound=Job, covariant=True)


class Instance(Record, Generic[J]):
    """An instance file's content. Each problem adds its kind of job and its own keys."""

    format: Literal[1] = 1
    variant: str
    name: Name = ""
    description: Annotated[str, Field(max_length=2000)] = ""
    unit: Name = ""
    jobs: Annotated[tuple[J, ...], Field(fail_fast=True)]

    _notes: tuple[str, ...] = PrivateAttr(default=())

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Validate the JSON form. Raises InputError."""
        context: dict[str, Any] = {"rounded": [], "renamed": []}
        instance = validate(cls, data, context)
        if rounded := context["rounded"]:
            before, after = rounded[0]
            instance._notes += (
                f"Rounded {len(rounded):,} number(s) to six decimals, such as {quoted(before)} "
                f"to {after.normalize():f}.",
            )
        if renamed := context["renamed"]:
            before, after = renamed[0]
            instance._notes += (
                f"Made {len(renamed):,} repeated name(s) distinct, such as {quoted(before)} "
                f"to {quoted(after)}.",
            )
        return instance

    @field_validator("jobs", mode="before")
    @classmethod
    def _limit_jobs(cls, jobs: Any) -> Any:
        if isinstance(jobs, list | tuple):
            if not jobs:
                raise ValueError("there are no jobs. Add at least one.")
            limit_jobs(len(jobs))
        return jobs

    @field_validator("jobs")
    @classmethod
    def _name_jobs(cls, jobs: tuple[J, ...], info: ValidationInfo) -> tuple[J, ...]:
        names = _distinct_names([job.name for job in jobs])
        if info.context is not None:
            info.context["renamed"] += [
                (job.name, name)
                for job, name in zip(jobs, names, strict=True)
                if job.name not in ("", name)
            ]
        return tuple(
            job if job.name == name else job.model_copy(update={"name": name})
            for job, name in zip(jobs, names, strict=True)
        )

    @model_validator(mode="after")
    def _refuse_overflow(self) -> Self:
        return self.refusing_overflow()

    def refusing_overflow(self) -> Self:
        if self.largest_total() >= MAX_TOTAL:
            raise InputError(TOO_LARGE)
        return self

    def largest_total(self) -> int:
        """An upper bound on every integer that this problem's kernels hold."""
        raise NotImplementedError

    @property
    def notes(self) -> tuple[str, ...]:
        """What reading changed or assumed. Notes are not part of the instance's identity."""
        return self._notes

    def noting(self, *notes: str) -> Self:
        """The same instance with further notes in front. One that it has already stands once."""
        copy = self.model_copy()
        copy._notes = (*notes, *(note for note in self._notes if note not in notes))
        return copy

    def changed(self, **keys: Any) -> Self:
        """A validated copy with some keys replaced."""
        return self.from_dict({**self.to_dict(), **keys})

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, without the optional keys that are empty."""
        data = self.model_dump(mode="json", exclude_none=True, exclude={"jobs"})
        data["jobs"] = self.model_dump(mode="json", exclude_defaults=True, include={"jobs"})["jobs"]
        return {key: value for key, value in data.items() if value not in ("", [])}

    def to_json(self) -> str:
        """The instance file, with one job or window to a line."""
        lines = []
        for key, value in self.to_dict().items():
            if isinstance(value, list):
                rows = ",\n".join(f"    {json.dumps(row, ensure_ascii=False)}" for row in value)
                lines.append(f'  "{key}": [\n{rows}\n  ]')
            else:
                lines.append(f'  "{key}": {json.dumps(value, ensure_ascii=False)}')
        return "{\n" + ",\n".join(lines) + "\n}"

    @cached_property
    def written(self) -> Written:
        """The JSON form, kept for the checker and the conversion. Do not change it."""
        return self.to_dict()

    @cached_property
    def shop_model(self) -> Shop:
        """The instance in the one shop model."""
        return shop_of(self.written)

    @cached_property
    def job_names(self) -> tuple[str, ...]:
        return tuple(job.name for job in self.jobs)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal instances: a key for caches."""
        return sha256(self.model_dump_json().encode()).hexdigest()

    @cached_property
    def study_fingerprint(self) -> str:
        """What a study file knows the instance by. Released ones hold no machine names."""
        if self.format > 1:
            return self.fingerprint
        return sha256(self.model_dump_json(exclude={"machines"}).encode()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)


AnyInstance = Instance[Any]


def _distinct_names(given: Sequence[str]) -> list[str]:
    """Name unnamed jobs by their place, and number repeats. A name that is given once stays."""
    taken = set(given)
    if len(taken) == len(given) and "" not in taken:
        return list(given)
    used: set[str] = set()
    repeats: dict[str, int] = {}
    names = []
    for place, wanted in enumerate(given, 1):
        name = stem = wanted or f"J{place}"
        stem = stem[: MAX_NAME_LENGTH - 10]
        while name in used or (name != wanted and name in taken):
            repeats[stem] = repeats.get(stem, 1) + 1
            name = f"{stem} ({repeats[stem]})"
        used.add(name)
        names.append(name)
    return names
