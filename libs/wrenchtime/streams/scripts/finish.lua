#!lua flags=allow-oom
-- Takes an entry off its queue and runs what follows from it, unless somebody else already has.
local queue, group, id = KEYS[1], ARGV[1], ARGV[2]

if not is_queued(queue, id) then return 0 end
run_commands(3)
finish(queue, group, id)
return 1
