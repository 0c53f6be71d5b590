"""Branch and bound on disjunctions, with constraint propagation."""
