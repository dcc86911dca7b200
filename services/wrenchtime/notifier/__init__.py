"""Delivers approved work orders and alerts: at least once, and in order for each task."""
