#!lua flags=allow-oom
-- Takes, renews or gives up a lease. A token is the holder's name, a slash, and the time at which it started.
local lease, action, token, milliseconds = KEYS[1], ARGV[1], ARGV[2], ARGV[3]
local holder = redis.call('GET', lease)

-- A process that has been restarted need not wait for its own old lease to run out.
local function succeeds(old)
  local name, started = string.match(token, '^(.*)/(%d+)$')
  local old_name, old_started = string.match(old, '^(.*)/(%d+)$')
  return name == old_name and started > old_started
end

if action == 'release' then
  return holder == token and redis.call('DEL', lease) or 0
end
if holder == token or (action == 'take' and (not holder or succeeds(holder))) then
  redis.call('SET', lease, token, 'PX', milliseconds)
  return master_id()
end
return 0
