"""One propagator a file, each a subclass of `kernel.state.Propagator`."""
