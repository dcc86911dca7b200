"""Stateless workers that score a round's candidates: fuzzy scores, then Monte Carlo runs on the same draws."""
