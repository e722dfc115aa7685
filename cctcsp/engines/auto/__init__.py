"""The default engine: it reads the shape of an instance, and picks a portfolio for it."""
