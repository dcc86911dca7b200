"""Finds good solutions: one simulated annealing for every site, and a specialisation for the makespan of projects."""
