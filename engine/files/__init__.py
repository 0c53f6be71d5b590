"""Reading and writing: instance files, tables, exports and links."""
