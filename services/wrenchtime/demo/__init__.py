"""A small plant that keeps a center busy, through the public routes alone."""
