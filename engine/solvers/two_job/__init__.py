"""Two jobs, each with its own route over any number of machines (Aggoune)."""
