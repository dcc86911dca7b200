"""The search for a short makespan when every task takes exactly one technician, or one unit of equipment."""
