"""FC, FC+, MAC and MAC+: one compiled search with two switches.

No variable has a null value. One that is not active yet is dormant, and its domain says what it
could take if it became active. It becomes active when a rule is sure to fire, and only active
variables are branched on. So the active variables of a leaf are exactly the least set, and no
scenario is met twice.
"""
