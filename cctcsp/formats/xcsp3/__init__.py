"""XCSP3, the XML format of constraint solvers, in and out."""
