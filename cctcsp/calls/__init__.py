"""The library calls. Each runs an engine, checks what it says, and returns plain results."""
