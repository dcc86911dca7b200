"""Annealing by small exchanges on the graph, for the cost of sites with crews, equipment or precedence."""
