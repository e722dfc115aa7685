"""What a reader takes at most. docs/format.md states the same figures."""

FILE_BYTES = 256 * 2**20
NESTING = 64
VALUES = 10_000_000  # of a file, its tables apart: numbers, texts, lists, objects, XML elements
EVENTS = 1_000_000
TABLE_ROWS = 20_000_000  # of all tables together
EXPRESSION_LENGTH = 10_000
FAULTS = 100  # reported at once; the same goes for warnings
