"""A DRAT checker that shares no code with any solver.

`files` streams the formula and the proof through `tokens` into `store`; `backward` then checks the
lemmas that the refutation needs. `verify` is the way in.
"""
