"""The checkers. They share no code with any engine."""
