"""Why a result is what it is: its bounds, what downtime costs, and when to take it."""
