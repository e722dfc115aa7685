"""Turns a problem into the kernel's variables, differences, clauses and propagators."""
