"""The tree of partial orders, its bounds, and its searches: depth first and by beam."""
