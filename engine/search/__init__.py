"""What solvers share: budget, incumbent, threads and the shop as arrays."""
