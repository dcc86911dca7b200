"""What is known about a running site, and how each event changes that. No I/O, no clock and no search."""
