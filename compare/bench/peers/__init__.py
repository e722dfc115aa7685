"""Other solvers, and the models that they are given."""
