"""Benchmarks against peers: `python -m benchmarks [NAME ...] [--quick]`.

A benchmark is a module here that defines `run(quick: bool)` and prints its tables.
"""
