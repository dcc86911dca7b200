"""The `wrenchtime` command, and the one place where the services are wired."""
