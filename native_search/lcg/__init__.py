"""The engine `lcg`: lazy clause generation over time bounds. docs/lcg.md describes it."""
