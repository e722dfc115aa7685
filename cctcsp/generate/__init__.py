"""Seeded random instances: the paper's family, conditional plans and Allen networks."""
