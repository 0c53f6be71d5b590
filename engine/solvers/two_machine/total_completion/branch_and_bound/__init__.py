"""Huo and Zhao's branch and bound. `experiments` is its interface for researchers."""
