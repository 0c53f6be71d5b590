"""Job shops: the file's schema, the generator and the methods."""
