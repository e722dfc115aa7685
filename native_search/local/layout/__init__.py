"""A network as the arrays that kernel/state.pxd describes."""
