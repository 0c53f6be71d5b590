"""Minimax regret: simulated annealing, a bottleneck path over job sets, and a knapsack bound."""
