"""Integer variables as ladders of order literals, and the constraints between them."""
