#!lua
run_commands(1)
