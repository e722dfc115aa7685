"""Compiled engines over flat arrays: backtracking, local search and propagation."""
