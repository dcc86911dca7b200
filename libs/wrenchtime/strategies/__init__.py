"""The papers' methods and the usual dispatch rules, to measure the planner against. No I/O."""
