"""The compiled local search. Each module uses only those before it:

state (the data), atoms (what is true), conflicts (what is broken), scoring (the move evaluator),
moves (activity and parameters), paper and ulsa (one step of each method), loop (many steps).
"""
