"""The work to be done: jobs, their operations and their dates, from tables."""
