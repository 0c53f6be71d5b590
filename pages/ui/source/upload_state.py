"""A user's files, their answers about them, and what came of reading them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from engine import InputError
from engine.files.reading import Account, Choice, ChoiceNeeded, NotJobs, ReadOptions, read_bytes
from engine.model.instance import AnyInstance
from engine.problems import SHOP_VARIANTS
from pages.ui.runtime.workspace import workspace
from pages.ui.source.file_box import NamedBytes
from pages.ui.source.upload_memory import headings_key, keep_answers, kept_answers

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
    """`page` is where it is shown. `revision` is part of widget keys: a new one resets them.

    `asked` holds the questions that were answered, so that they can be answered differently.
    `waiting` holds answers that were given but have not been read yet. It is `adjusted` once
    the user has changed something that was not asked.
    """

    files: list[NamedBytes]
    page: str
    answers: dict[str, Any] = field(default_factory=dict)
    account: Account = field(default_factory=Account)
    instance: AnyInstance | None = None
    error: InputError | None = None
    asked: dict[str, Choice] = field(default_factory=dict)
    waiting: dict[str, Any] = field(default_factory=dict)
    headings: str = ""
    usual_hours: str = ""
    recalled: bool = False
    adjusted: bool = False
    revision: int = 0
    loads: int | None = None

    @property
    def name(self) -> str:
        return ", ".join(name for name, _ in self.files)

    @property
    def questions(self) -> list[Choice]:
        """What the user must answer before there is a plan."""
        if isinstance(self.error, ChoiceNeeded):
            return [self.error.choice]
        return [] if self.error else list(self.account.doubts.values())

    @property
    def is_read(self) -> bool:
        return self.instance is not None and not self.questions

    def key(self, name: str) -> str:
        return f"upload-{name}-{self.revision}"

    def answer(self, option: str, value: Any) -> None:
        """For a callback, which cannot show progress: the page reads it. None takes it back."""
        self.waiting[option] = value

    def read_again(self) -> None:
        self.asked |= {question.option: question for question in self.questions}
        self.adjusted = self.adjusted or (not self.questions and "downtime" not in self.waiting)
        for option, value in self.waiting.items():
            layer = next((n for n, names in enumerate(_LAYERS) if option in names), len(_LAYERS))
            for names in _LAYERS[layer + 1 :]:
                for name in set(names) - {"variant"}:
                    self.answers.pop(name, None)
            if option == "variant":
                self.answers.pop("due", None)
            if option == "machines" and self.account.columns:
                # The picks are places among the columns of times, so those must stay as they are.
                self.answers["columns"] = self.roles()
            self.answers[option] = value
        self.read()
        keep_answers(self.headings, self.answers, self.account)
        self.show()
        self.waiting = {}

    def roles(self) -> dict[tuple[str, int], str]:
        """The roles on show, by table and column."""
        return {(t.label, c.place): c.role for t in self.account.tables for c in t.columns}

    def read(self) -> None:
        self.account = Account(names_flags=False, asks=True)
        (name, data), *others = self.files
        try:
            options = ReadOptions(**self.answers, also=others)
            self.instance = read_bytes(data, name, options, self.account).instance
            self.error = None
        except InputError as error:
            self.instance, self.error = None, error

    def recall(self) -> None:
        """Answer as the user did for an earlier file with the same headings."""
        self.headings = headings_key(self.account)
        kept = kept_answers(self.headings, self.account)
        self.usual_hours = kept.pop("shifts", "")
        given = {option: kept.pop(option) for option in ("columns",) if option in kept}
        while given or (
            given := {q.option: kept.pop(q.option) for q in self.questions if q.option in kept}
        ):
            self.asked |= {q.option: q for q in self.questions if q.option in given}
            self.answers |= given
            self.recalled, given = True, {}
            self.read()

    def forget(self) -> None:
        """Back to what the reader makes of the files on its own."""
        self.recalled = False
        self.waiting = dict.fromkeys(self.answers.keys() - {"variant", "downtime"})

    def show(self) -> None:
        """Hand the instance to its page. Until there is one, that page keeps what it had."""
        self.revision = st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
        if self.instance is not None and self.is_read:
            work = workspace(self.instance.variant)
            work.load(self.instance)
            work.source, self.loads = "Upload or paste", work.loads
            if self.page != self.instance.variant:
                st.session_state.pop(f"upload-of-{self.page}", None)
                self.page = st.session_state["upload-goes-to"] = self.instance.variant
            if self.page not in SHOP_VARIANTS:
                self.answers["variant"] = self.page
        st.session_state[f"upload-of-{self.page}"] = self


def current_upload(page: str) -> Upload | None:
    upload: Upload | None = st.session_state.get(f"upload-of-{page}")
    return upload


def upload_on_show(page: str) -> Upload | None:
    """The upload that the page's jobs came from or wait for; else those jobs, as a file."""
    upload = current_upload(page)
    if page == HOME:
        return upload
    shown = workspace(page).instance
    if upload and (not upload.is_read or upload.instance == shown):
        return upload
    return Upload([("Your jobs", shown.to_json().encode())], page)


def take_files(page: str, files: Sequence[NamedBytes], answers: dict[str, Any]) -> None:
    """New jobs replace the old. Routings, shifts and the like join the jobs that are there."""
    files = sorted(files, key=lambda file: not file[0].lower().endswith((".json", ".fjs")))
    upload, before = _read_for(page, files, answers), current_upload(page)
    if isinstance(upload.error, NotJobs):
        before = upload_on_show(page)
    if before and (_lacks_part(upload) or _lacks_part(before)):
        kept = [file for file in before.files if file[0] not in dict(files)]
        both = Upload([*kept, *files], page, {**before.answers, **answers}, asked=before.asked)
        both.read()
        if len(both.account.tables) > 1 or isinstance(upload.error, NotJobs):
            upload = both
    upload.recall()
    upload.show()


def _lacks_part(upload: Upload) -> bool:
    return upload.error is not None and not isinstance(upload.error, ChoiceNeeded)


def _read_for(page: str, files: list[NamedBytes], answers: dict[str, Any]) -> Upload:
    """Read files as the page's problem, unless they are plainly another's."""
    upload = Upload(files, page, dict(answers))
    upload.read()
    own = upload.account.variant
    is_other = (upload.account.names_variant and own) or (page, own) == SHOP_VARIANTS
    if page in (HOME, own) or is_other or isinstance(upload.error, NotJobs):
        return upload
    as_asked = Upload(files, page, {**answers, "variant": page})
    as_asked.read()
    fits = not _lacks_part(as_asked)
    return as_asked if fits or (upload.error and own in ("", SHOP_VARIANTS[0])) else upload
