"""A problem as a plain CSP with activity literals, from which the CP-SAT model and the CNF start.

`build.null_form` makes the `form.NullForm`, and `decode.decode` reads a scenario off a solution.
The form depends on the problem alone, never on hash order: stored proofs are tied to it.
"""
