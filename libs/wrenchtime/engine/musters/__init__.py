"""The search for a short makespan when technicians hold several skills, so that it matters who is in which crew."""
