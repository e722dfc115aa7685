"""What a reader takes at most. docs/files.md states the same figures."""

FILE_BYTES = 256 * 2**20
NESTING = 64
EVENTS = 1_000_000
TABLE_ROWS = 20_000_000  # of all tables together
EXPRESSION_LENGTH = 10_000
FAULTS = 25  # reported at once; the same goes for warnings
