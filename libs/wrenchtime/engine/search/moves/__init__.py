"""The moves. Each changes the schedule and says whether it did; the annealing then times it, and keeps or undoes it."""
