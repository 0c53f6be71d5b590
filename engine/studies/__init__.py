"""Experiments over many instances, and where they run. See docs/how-to/studies.md."""
