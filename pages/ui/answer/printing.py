"""A button that opens the browser's print dialog for a page of ours, not for the dashboard."""

import streamlit as st

_STYLE = """
button {
  font: inherit; font-size: 0.875rem; color: inherit; background: none; cursor: pointer;
  min-height: 2.5rem; padding: 0 0.75rem; white-space: nowrap;
  border: 1px solid var(--st-border-color); border-radius: var(--st-button-radius);
}
button:hover { background: var(--st-secondary-background-color); }
"""
# The frame may not run scripts. It stays until the next print, since printing may not block.
_SCRIPT = """
export default function ({ data, parentElement }) {
  const button = parentElement.querySelector("button");
  button.textContent = data.label;
  button.onclick = () => {
    document.getElementById("twoshop-print")?.remove();
    const frame = Object.assign(document.createElement("iframe"), { id: "twoshop-print" });
    frame.sandbox = "allow-modals allow-same-origin";
    frame.style.cssText = "position: fixed; width: 0; height: 0; border: 0";
    frame.srcdoc = data.page;
    frame.onload = () => {
      frame.contentDocument.querySelectorAll("section").forEach((section, place) => {
        if (data.section !== null && place !== data.section) section.remove();
      });
      frame.contentWindow.print();
    };
    document.body.append(frame);
  };
}
"""


def print_button(label: str, page: str, section: int | None) -> None:
    """`page` is HTML. With `section`, only that one of its sections is printed, counted from 0."""
    button = st.components.v2.component("print", html="<button></button>", css=_STYLE, js=_SCRIPT)
    button(data={"label": label, "page": page, "section": section}, key=label, width="content")
