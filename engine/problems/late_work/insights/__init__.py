"""What explains a result: each job's outcome, other due dates, the share of early work."""
