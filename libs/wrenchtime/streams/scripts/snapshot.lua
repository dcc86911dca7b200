#!lua flags=allow-oom
-- One short step of a backup. Its reply begins with what the backup relies on: the server, and the list of changes.
local action, name, seconds, most = ARGV[1], ARGV[2], ARGV[3], tonumber(ARGV[4])

local KINDS = {
  string = { whole = { 'GET' } },
  hash = { size = 'HLEN', whole = { 'HGETALL' }, part = 'HGET' },
  set = { size = 'SCARD', whole = { 'SMEMBERS' } },
  zset = { size = 'ZCARD', whole = { 'ZRANGE', 0, -1, 'WITHSCORES' }, part = 'ZSCORE' },
  stream = { size = 'XLEN', whole = { 'XRANGE', '-', '+' } },
}

-- A key's name, a part's name or '', its type, its milliseconds to live, and the content unless that is over `largest`.
local function read(key, part, largest)
  local type = redis.call('TYPE', key).ok
  local kind, content = KINDS[type], false
  if kind and part ~= '' then
    content = kind.part and redis.call(kind.part, key, part) or type == 'stream' and redis.call('XRANGE', key, part, part)
  elseif kind and (not kind.size or redis.call(kind.size, key) <= largest) then
    content = redis.call(kind.whole[1], key, unpack(kind.whole, 2))
  end
  return { key, part, type, redis.call('PTTL', key), content }
end

-- The list begins with a name that tells it from any earlier one, and with the number of backups that share it.
-- If one is killed, the list lapses.
if redis.call('EXISTS', changes) == 0 then redis.call('RPUSH', changes, name, 0) end
redis.call('EXPIRE', changes, seconds)
local source, readers = master_id() .. redis.call('LINDEX', changes, 0), tonumber(redis.call('LINDEX', changes, 1))
if action == 'join' then redis.call('LSET', changes, 1, readers + 1) end
if action == 'leave' then
  if readers > 1 then redis.call('LSET', changes, 1, readers - 1) else redis.call('DEL', changes) end
end

local found = {}
if action == 'copy' then
  for at = 2, #KEYS do found[#found + 1] = read(KEYS[at], '', most) end
elseif action == 'catch up' then
  -- These keys cannot be declared beforehand, as the last step must leave no change unread. `absent` makes it safe.
  local from, seen = tonumber(ARGV[5]), {}
  local listed = redis.call('LRANGE', changes, from, from + 2 * most - 1)
  for at = 1, #listed, 2 do
    local both = #listed[at] .. listed[at] .. listed[at + 1]
    if not seen[both] then found[#found + 1] = read(listed[at], listed[at + 1], math.huge) end
    seen[both] = true
  end
end
return { source, redis.call('LLEN', changes), found }
