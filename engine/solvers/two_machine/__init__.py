"""Two machines in series, with downtime."""
