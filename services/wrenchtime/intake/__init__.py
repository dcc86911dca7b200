"""The front door: checks and stores what comes in, and serves what the planner has published."""
