"""Interval times: the file's schema, the generator and the methods."""
