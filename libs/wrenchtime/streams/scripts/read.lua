#!lua flags=no-writes
return run_commands(1, redis.call)
