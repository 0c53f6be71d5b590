"""The figures of the interval problem."""
