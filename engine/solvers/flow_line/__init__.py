"""The permutation flow shop: any number of machines, which take the jobs in one order."""
