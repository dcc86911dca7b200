"""Work orders, as tasks."""
