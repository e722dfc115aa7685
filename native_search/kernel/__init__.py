"""What every kernel builds on: integer types, bit operations and random numbers."""
