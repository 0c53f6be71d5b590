"""A study as the dashboard asks for it, and as a link carries it: the design, not the rows."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from engine.base.errors import InputError, quoted
from engine.files.links.address import Kind, Link, content_of, link_to, page_url
from engine.model.record import Record, validate
from engine.problems import VARIANTS, from_dict
from engine.studies.case import Case
from engine.studies.design import generated_cases, given_cases
from engine.studies.named import NAMES, named_study

MOST_CASES = 5_000

_STUDY = Kind("study")


class StudyRequest(Record):
    """The named study if there is a `name`, else `instances` if there are any, else generated."""

    name: str = ""
    full: bool = False
    instances: Annotated[tuple[dict[str, Any], ...], Field(max_length=MOST_CASES)] = ()
    variant: str = VARIANTS[0]
    methods: Annotated[tuple[str, ...], Field(max_length=100)] = ()
    settings: dict[str, Any] = Field(default_factory=dict)
    swept: str = ""
    values: Annotated[tuple[Any, ...], Field(max_length=100)] = ()
    count: int = Field(20, ge=1)
    seed: int = Field(0, ge=0, le=10**9)
    time_limit: float = Field(2.0, ge=0)

    def cases(self) -> list[Case]:
        if self.name:
            if self.name not in NAMES:
                raise InputError(f"there is no study {quoted(self.name)}. Upgrade twoshop.")
            return named_study(self.name).cases(self.full, self.seed)
        if self.instances:
            instances = map(from_dict, self.instances)
            return given_cases(instances, self.methods, time_limit=self.time_limit)
        if self.count * max(1, len(self.values)) > MOST_CASES:
            raise InputError(
                f"A study on this page takes up to {MOST_CASES:,} instances. Lower the count, or "
                "use the command twoshop study."
            )
        return generated_cases(
            self.variant,
            self.methods,
            settings=self.settings,
            sweep={self.swept: self.values} if self.swept else None,
            count=self.count,
            seed=self.seed,
            time_limit=self.time_limit,
        )


def study_link(request: StudyRequest, base_url: str) -> Link:
    content = request.model_dump(mode="json", exclude_unset=True)
    return link_to(_STUDY, content, page_url(base_url, "studies"))


def open_study(params: Mapping[str, str]) -> StudyRequest | None:
    """None if the parameters are not a link's. Raises InputError."""
    content = content_of(_STUDY, params)
    return None if content is None else validate(StudyRequest, content)
