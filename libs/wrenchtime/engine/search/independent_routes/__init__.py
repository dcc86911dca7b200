"""The search for sites on which no route holds up another, and nobody travels or keeps hours. It is thrice as fast."""
