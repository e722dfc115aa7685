"""PySAT behind a stop button.

CaDiCaL holds the GIL and cannot be interrupted. So a `session` keeps only small and easy formulas
in this process, and hands the rest to a `child` process, which a stop kills.
"""
