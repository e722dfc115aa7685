"""The compiled search. `state.pxd` has its data, which `layout.py` beside this folder fills."""
