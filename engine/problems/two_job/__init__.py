"""The two-job shop: the file's schema, the generator and the methods."""
