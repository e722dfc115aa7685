"""The null form as a model for OR-Tools' CP-SAT. docs/cp-sat.md describes the encoding."""
