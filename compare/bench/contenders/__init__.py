"""The ways in which this project is measured: as library calls and as whole processes."""
