"""The makespan objective."""
