"""The search for a short makespan when crews and equipment are pools of like units."""
