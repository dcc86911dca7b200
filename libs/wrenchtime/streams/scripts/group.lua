#!lua flags=allow-oom
-- Creates a queue's consumer group, at its beginning. A full server refuses the bare command, even if the group exists.
local reply = redis.pcall('XGROUP', 'CREATE', KEYS[1], ARGV[1], '0', 'MKSTREAM')
if reply.err and not string.find(reply.err, 'BUSYGROUP') then return reply end
