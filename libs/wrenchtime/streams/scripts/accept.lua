#!lua
-- Stores the events of one request that are not duplicates, as one entry of the inbox.
-- From the fourth key on come the events' records, in their order.
local inbox, backlog, file = KEYS[1], KEYS[2], KEYS[3]
local format, site, revision, most_waiting, retention = ARGV[1], ARGV[2], ARGV[3], tonumber(ARGV[4]), ARGV[5]

if redis.call('HGET', file, 'revision') ~= revision then return 'stale' end
if tonumber(redis.call('HGET', backlog, site) or 0) >= most_waiting then return 'overloaded' end

local fresh = {}
-- Each row is three texts. The events stay opaque, as cjson would round their numbers.
for index, row in ipairs(cjson.decode(ARGV[6])) do
  local record, source, outcome, event = KEYS[3 + index], row[1], row[2], row[3]
  if write('HSETNX', record, source, outcome) == 1 then
    write('EXPIRE', record, retention)
    fresh[#fresh + 1] = event
  end
end
if #fresh > 0 then
  local message = '{"kind":"events","events":[' .. table.concat(fresh, ',') .. ']}'
  write('XADD', inbox, '*', 'format', format, 'site', site, 'message', message, 'size', #fresh)
  write('HINCRBY', backlog, site, #fresh)
  run_commands(7)
end
return #fresh
