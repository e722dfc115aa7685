"""Proof folders: their files, and whether one proves its claim."""
