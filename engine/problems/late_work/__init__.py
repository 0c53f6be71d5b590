"""Late work: the file's schema, the generator and the methods."""
