#!lua
-- Stores the events of one request that are not duplicates, as one entry of the inbox.
local inbox, backlog, file = KEYS[1], KEYS[2], KEYS[3]
local format, site, revision, most_waiting, retention = ARGV[1], ARGV[2], ARGV[3], tonumber(ARGV[4]), ARGV[5]

if redis.call('HGET', file, 'revision') ~= revision then return 'stale' end
if tonumber(redis.call('HGET', backlog, site) or 0) >= most_waiting then return 'overloaded' end

local fresh = {}
-- Each row is four texts. The events stay opaque, as cjson would round their numbers.
for _, row in ipairs(cjson.decode(ARGV[7])) do
  local record, source, outcome, event = ARGV[6] .. row[1], row[2], row[3], row[4]
  if redis.call('HSETNX', record, source, outcome) == 1 then
    redis.call('EXPIRE', record, retention)
    fresh[#fresh + 1] = event
  end
end
if #fresh > 0 then
  local message = '{"kind":"events","events":[' .. table.concat(fresh, ',') .. ']}'
  redis.call('XADD', inbox, '*', 'format', format, 'site', site, 'message', message, 'size', #fresh)
  redis.call('HINCRBY', backlog, site, #fresh)
end
return #fresh
