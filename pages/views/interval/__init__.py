"""The views of the Interval times page."""
