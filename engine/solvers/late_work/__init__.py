"""Two machines in series, and as much valuable work as possible before one due date."""
