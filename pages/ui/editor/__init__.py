"""Editing an instance."""
