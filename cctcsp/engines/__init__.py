"""What an engine is, how one is found and run, and the loops that all engines share."""
