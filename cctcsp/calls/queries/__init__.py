"""What `explain`, `relax` and `analyze` ask an engine, as a series of ordinary problems.

All three lean on one fact of the format: dropping a constraint, a rule or an initial variable never
takes the last scenario away. Cut a scenario back to its least active set, and it still is one.
"""
