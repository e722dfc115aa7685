"""What the library calls return. Only their `str` and HTML reach up to the reports, lazily."""
