"""The scripts that Streamlit would fetch only once it meets a chart or the chart's sketch."""

import re
from functools import cache
from pathlib import Path

import streamlit

_STATIC = Path(streamlit.__file__).with_name("static")
_FOLDER = "static/js"
# Streamlit's names for `st.html` and for components. If it renames one, that only loads later.
_ELEMENTS = ("Html", "BidiComponent")
_IMPORTED = re.compile(r'(?:from|import)"\./(?!index\.)([\w.-]+\.js)"')


@cache
def late_scripts() -> list[str]:
    """Their addresses, relative to a page, with all that they import."""
    folder = _STATIC / _FOLDER
    names = [path.name for element in _ELEMENTS for path in folder.glob(f"{element}.*.js")]
    for name in names:  # The list grows as the imports are followed.
        imported = dict.fromkeys(_IMPORTED.findall((folder / name).read_text(encoding="utf-8")))
        names += [new for new in imported if new not in names and (folder / new).is_file()]
    return [f"{_FOLDER}/{name}" for name in names]
