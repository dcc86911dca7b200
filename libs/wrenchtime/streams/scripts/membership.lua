#!lua flags=allow-oom
-- The names of a role's live members, after signing one in if it is given. Only the server's clock counts.
local members, milliseconds, member = KEYS[1], tonumber(ARGV[1]), ARGV[2]
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local from, to = now - milliseconds, now + milliseconds

if member then
  redis.call('ZREMRANGEBYSCORE', members, '-inf', from)
  redis.call('ZREMRANGEBYSCORE', members, to, '+inf')
  redis.call('ZADD', members, now, member)
end
return redis.call('ZRANGEBYSCORE', members, from, to)
