"""Keeps the released import path of `experiments`, which the manual shows."""
