"""The scheduling algorithms, one folder for each kind of shop."""
