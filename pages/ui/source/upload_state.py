"""A user's file, their answers about it, and what came of reading it."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from engine import InputError
from engine.files.reading import Account, ChoiceNeeded, ReadOptions, read_bytes
from engine.model.instance import AnyInstance
from engine.problems import VARIANTS
from pages.ui.runtime.workspace import workspace

HOME = "home"

# An answer loses its meaning when one further up changes.
_LAYERS = (
    ("sheet", "instance", "separator"),
    ("orientation",),
    ("header",),
    ("columns", "variant"),
    ("machines", "pick_jobs"),
)


@dataclass
class Upload:
    """`page` is where it is shown. `revision` is part of widget keys: a new one resets them."""

    name: str
    data: bytes
    page: str
    answers: dict[str, Any] = field(default_factory=dict)
    account: Account = field(default_factory=Account)
    instance: AnyInstance | None = None
    error: InputError | None = None
    revision: int = 0

    def key(self, name: str) -> str:
        return f"upload-{name}-{self.revision}"

    def answer(self, option: str, value: Any) -> None:
        """Read the file again with one more answer. None takes an answer back."""
        layer = next((n for n, names in enumerate(_LAYERS) if option in names), len(_LAYERS))
        for names in _LAYERS[layer + 1 :]:
            for name in set(names) - {"variant"}:
                self.answers.pop(name, None)
        if option == "variant":
            self.answers.pop("due", None)
        if option == "machines" and self.account.columns:
            # The picks are places among the columns of times, so those must stay as they are.
            self.answers["columns"] = {c.place: c.role for c in self.account.columns}
        self.answers[option] = value
        self.read()
        self.show()

    def read(self) -> None:
        self.account = Account(names_flags=False)
        try:
            options = ReadOptions(**self.answers)
            self.instance = read_bytes(self.data, self.name, options, self.account).instance
            self.error = None
        except InputError as error:
            self.instance, self.error = None, error

    def show(self) -> None:
        """Hand the instance to its page. After an error, that page keeps what it had."""
        self.revision = st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
        if self.instance is not None:
            work = workspace(self.instance.variant)
            work.load(self.instance)
            work.source = "Upload or paste"
            if self.page != self.instance.variant:
                st.session_state.pop(f"upload-of-{self.page}", None)
                self.page = st.session_state["upload-goes-to"] = self.instance.variant
            self.answers["variant"] = self.page
        st.session_state[f"upload-of-{self.page}"] = self


def current_upload(page: str) -> Upload | None:
    upload: Upload | None = st.session_state.get(f"upload-of-{page}")
    return upload


def take_file(page: str, name: str, data: bytes) -> None:
    """Read a file as the page's problem, unless it is plainly another's."""
    upload = Upload(name, data, page)
    upload.read()
    own = upload.account.variant
    if page not in (HOME, own) and not (upload.account.names_variant and own):
        as_asked = Upload(name, data, page, {"variant": page})
        as_asked.read()
        fits = as_asked.error is None or isinstance(as_asked.error, ChoiceNeeded)
        if fits or own in ("", VARIANTS[0]):
            upload = as_asked
    elif page == own:
        upload.answers["variant"] = page
    upload.show()
