"""What every problem shares: time, downtime, schedules, results, budgets and the checker."""
