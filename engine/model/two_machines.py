"""What the instances with two machines in series have in common."""

from collections.abc import Mapping
from typing import Any

from pydantic import Field, field_validator, model_validator

from engine.base.errors import quoted
from engine.model.fields import Amount, MachineText
from engine.model.instance import Instance, J, Job


class FlowJob(Job):
    m1: Amount
    m2: Amount

    @property
    def times(self) -> tuple[Amount, Amount]:
        return self.m1, self.m2


class TwoMachineInstance(Instance[J]):
    """Results call the machines 1 and 2. `machines` gives them names."""

    # Left out when absent, so that an instance without names keeps its released fingerprint.
    machines: tuple[MachineText, ...] | None = Field(None, exclude_if=lambda names: names is None)

    @model_validator(mode="before")
    @classmethod
    def _number_named_windows(cls, data: Any) -> Any:
        names, windows = (
            (data.get("machines"), data.get("downtime")) if isinstance(data, Mapping) else (0, 0)
        )
        if not (isinstance(names, list | tuple) and isinstance(windows, list | tuple)):
            return data

        def numbered(window: Any) -> Any:
            name = window.get("machine") if isinstance(window, Mapping) else None
            if isinstance(name, str) and name in names:
                return {**window, "machine": names.index(name) + 1}
            return window

        return {**data, "downtime": list(map(numbered, windows))}

    @field_validator("machines")
    @classmethod
    def _two_names(cls, names: tuple[str, ...] | None) -> tuple[str, ...] | None:
        if names is not None and len(names) != 2:
            raise ValueError(f"this problem has 2 machines, not {len(names):,}. Give two names.")
        if names and names[0] == names[1]:
            raise ValueError(f"two machines are called {quoted(names[0])}. Rename one.")
        return names
