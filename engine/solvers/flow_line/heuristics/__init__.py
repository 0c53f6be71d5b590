"""Searches for good orders: NEH, iterated greedy and simulated annealing."""
