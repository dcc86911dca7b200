#!lua flags=allow-oom
-- A planner's turn: new state, outgoing messages and acknowledgements, all or none.
-- It runs on a full server too: intake refuses new events then, and those accepted still take effect.
local lease, head, inbox, candidates = KEYS[1], KEYS[2], KEYS[3], KEYS[4]
local token, version, format, site, job, count = ARGV[1], ARGV[2], ARGV[3], ARGV[4], ARGV[5], tonumber(ARGV[6])
local first, last = 7, 6 + count

if redis.call('GET', lease) ~= token then return 'the lease has gone to another planner' end
if (redis.call('HGET', head, 'version') or '0') ~= version then return 'the site has a newer version' end
for at = first, last do
  if not is_queued(inbox, ARGV[at]) then return 'an input has been applied already' end
end

write('HINCRBY', head, 'version', 1)
-- Versions begin again after a restore or a lost failover, so a reader's cache also goes by the time.
write('HSET', head, 'stamp', table.concat(redis.call('TIME'), '.'))
run_commands(last + 1)
for at = first, last do finish(inbox, 'planner', ARGV[at]) end
if job ~= '' then
  -- Nobody waits for the evaluation of an earlier round.
  local earlier = redis.call('HGET', head, 'job')
  if earlier then finish(candidates, 'evaluator', earlier) end
  write('HSET', head, 'job', write('XADD', candidates, '*', 'format', format, 'site', site, 'message', job))
end
return 'committed'
