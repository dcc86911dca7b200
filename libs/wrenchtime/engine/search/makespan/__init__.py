"""Specialised searches for the makespan of a project with no calendars, travel or other rules of a real site."""
