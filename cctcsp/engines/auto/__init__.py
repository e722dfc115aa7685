"""The default engine: it reads the shape of an instance, and gives the other engines turns."""
