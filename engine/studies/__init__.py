"""Experiments over many instances, and where they run. See docs/studies.md."""
