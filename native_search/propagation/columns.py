"""Where the fields of the structs of boxes.pxd lie in a row of an array."""

BOX_WIDTH = 8
BOUNDS, DURATION = slice(0, 6), slice(4, 6)

PAIR_WIDTH = 11
VARIABLES, LABEL, GAPS = slice(0, 2), 2, slice(3, PAIR_WIDTH)
