"""Gives a solution its times, in the corners or in Monte Carlo runs, by the one function that the search uses too."""
