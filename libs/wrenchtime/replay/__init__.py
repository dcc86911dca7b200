"""Plays a period at a site on a virtual clock, under any strategy. No I/O."""
