"""Rosters and skill matrices, as technicians."""
