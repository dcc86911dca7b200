#!lua flags=no-writes
-- Every key that matches a pattern, as of one moment: its name, type, milliseconds to live, and content.
local readers = {
  string = function(key) return { redis.call('GET', key) } end,
  hash = function(key) return redis.call('HGETALL', key) end,
  set = function(key) return redis.call('SMEMBERS', key) end,
  zset = function(key) return redis.call('ZRANGE', key, 0, -1) end,
  stream = function(key) return redis.call('XRANGE', key, '-', '+') end,
}
local found = {}
for _, key in ipairs(redis.call('KEYS', ARGV[1])) do
  local kind = redis.call('TYPE', key).ok
  if readers[kind] then found[#found + 1] = { key, kind, redis.call('PTTL', key), readers[kind](key) } end
end
return found
