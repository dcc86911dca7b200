"""The search that knows every rule: annealing over one list of all tasks, and every choice that a plan makes."""
