"""Huo and Zhao's branch and bound."""
