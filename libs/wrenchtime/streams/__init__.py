"""How the services meet in Redis: names, messages, leases, feeds, commits and the embedded server."""
