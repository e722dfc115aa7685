"""One module for each command of `cctcsp`. Each defines `command`."""
