"""The live planner's decisions, as a plain function of state, input and time. No I/O and no clock."""
