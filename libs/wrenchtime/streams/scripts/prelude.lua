-- Put at the head of every script. Scripts have no rollback, so each one checks before it writes.
-- A script's first line makes the server refuse it as a whole, before it begins, if it may not write.

-- Every script is given two keys and one argument beyond its own.
-- `absent` never exists. A cluster refuses a script that lacks a key while its slot is moving, so none runs on half
-- a partition. `changes` exists while a backup is being taken, and lists what has been written meanwhile.
local absent = table.remove(KEYS)
local changes = table.remove(KEYS)
if table.remove(ARGV) == 'replicated' then
  -- WAIT covers only what its own connection wrote, and a script that finds a duplicate writes nothing.
  redis.call('SET', absent, '')
  redis.call('DEL', absent)
end

-- Which of a command's words name the fields, members or entries that it changes: the first, and the step.
local PARTS = { HSET = { 3, 2 }, HSETNX = { 3, 2 }, HINCRBY = { 3, 2 }, HDEL = { 3, 1 }, XDEL = { 3, 1 },
  ZADD = { 4, 2 }, ZREM = { 3, 1 } }
local backing_up

-- As redis.call, for a command that changes what a backup holds.
local function write(name, key, ...)
  local reply = redis.call(name, key, ...)
  if backing_up == nil then backing_up = redis.call('EXISTS', changes) == 1 end
  if not backing_up or name == 'XACK' then return reply end
  local words, parts = { name, key, ... }, PARTS[name]
  if parts then
    for at = parts[1], #words, parts[2] do redis.call('RPUSH', changes, key, words[at]) end
  elseif name == 'DEL' or name == 'UNLINK' then
    for at = 2, #words do redis.call('RPUSH', changes, words[at], '') end
  else
    redis.call('RPUSH', changes, key, name == 'XADD' and reply or '')
  end
  return reply
end

-- Runs the commands that ARGV holds from `first` on, each after its length.
local function run_commands(first, call)
  local replies, at = {}, first
  while at <= #ARGV do
    local last = at + tonumber(ARGV[at])
    replies[#replies + 1] = (call or write)(unpack(ARGV, at + 1, last))
    at = last + 1
  end
  return replies
end

local function is_queued(queue, id)
  return #redis.call('XRANGE', queue, id, id) == 1
end

-- A queue holds only unfinished entries, so it needs no trimming.
local function finish(queue, group, id)
  redis.call('XACK', queue, group, id)
  write('XDEL', queue, id)
end

-- Changes when another server takes over, be it by a failover or because the partition has moved.
local function master_id()
  local info = redis.pcall('INFO', 'replication')
  return type(info) == 'string' and string.match(info, 'master_replid:(%x+)') or 'unknown'
end
