"""Answers as people read them: sentences, the terminal, HTML and CSV."""
