"""Figures that explain a two-job schedule."""
