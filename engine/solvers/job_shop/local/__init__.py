"""Local search: tabu search and annealing on the critical path, and path relinking."""
