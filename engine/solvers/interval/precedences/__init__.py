"""The dominance method: precedences that hold for all times, and lemmas that settle the rest."""
