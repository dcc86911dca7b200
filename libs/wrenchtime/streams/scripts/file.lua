#!lua
-- Stores a site file, unless another came in since the one that it was merged with.
local backlog, file = KEYS[1], KEYS[2]
local site, revision, most_waiting = ARGV[1], ARGV[2], tonumber(ARGV[3])

if (redis.call('HGET', file, 'revision') or '') ~= revision then return 'stale' end
if tonumber(redis.call('HGET', backlog, site) or 0) >= most_waiting then return 'overloaded' end
run_commands(4)
return 'stored'
