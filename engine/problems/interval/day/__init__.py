"""A day of work: its state, a planner that knows only the past, and a simulation around it."""
