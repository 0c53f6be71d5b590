"""Saved plans, undo, and changing a plan by hand."""
