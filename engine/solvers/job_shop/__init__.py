"""Solvers for job shops and flexible job shops: rules, tabu search, and branch and bound."""
