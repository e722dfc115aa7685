"""A problem as a plain CSP with null values, and from there as a CP-SAT model or as CNF."""
