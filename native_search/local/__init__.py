"""Local search: the paper's three methods and `walk`, on one move evaluator.

`layout` turns a network into flat arrays, `kernel` moves through assignments on them, and `search`
joins the two for the `engines`.
"""
