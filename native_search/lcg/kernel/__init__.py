"""The compiled search. `state.pxd` has its data, and the interface of a propagator."""
