"""The `cctcsp` command, and what all of the project's programs share."""
