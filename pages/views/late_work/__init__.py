"""The views of the Late work page."""
