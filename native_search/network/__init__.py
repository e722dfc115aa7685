"""A problem as finite variables whose values are numbered, for all native engines.

A composite is one variable whose values are those of all its members, so that plain arc
consistency covers the paper's four cases. Every relation becomes an atom: a set of values of one
variable, or of pairs of values of two, which is true only while they are active. A rule is then
"these atoms activate that variable", and a constraint "these atoms are never all true".
"""
