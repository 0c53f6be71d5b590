"""The exact search for any downtime, any `redo` and both objectives."""
