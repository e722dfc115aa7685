"""What follows from a problem without search.

`domain_store` holds what is left of each variable, and `relations` of each pair. Four steps narrow
them in turn: `activity` (rules and composites), `boxes` (windows against relations, at any width),
`paths` (path consistency) and `arcs` (arc consistency, where the values can be listed).
"""
