#!lua flags=allow-oom
-- As write.lua, for a small write that a full server must take too.
run_commands(1)
