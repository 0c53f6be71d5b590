"""Two machines in series, with times that are known only within a range."""
