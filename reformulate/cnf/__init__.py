"""The null form as CNF, and the `sat` engine. docs/cnf.md describes the encoding.

`encoding.encode` is the way in. Integers become ladders of order literals (`times`), or, where only
their order matters, literals that compare them (`point_order`). `solver` runs PySAT.
"""
