"""The project's own instance format, as docs/format.md defines it."""
