"""One editor for flow lines and job shops."""
