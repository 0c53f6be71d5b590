"""Saved plans: what the dashboard keeps for each browser. See docs/how-to/saved-plans.md."""
