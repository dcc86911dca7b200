"""What every service has: logs, metrics, health routes and a way to run until it is told to stop."""
