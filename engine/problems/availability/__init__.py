"""Flow lines with downtime: the file's schema, the generator and the methods."""
