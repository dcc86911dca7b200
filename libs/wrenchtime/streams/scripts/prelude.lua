-- Put at the head of every script. Scripts have no rollback, so each one checks before it writes.
-- A script's first line makes the server refuse it as a whole, before it begins, if it may not write.

-- Runs the commands that ARGV holds from `first` on, each after its length.
local function run_commands(first)
  local replies, at = {}, first
  while at <= #ARGV do
    local last = at + tonumber(ARGV[at])
    replies[#replies + 1] = redis.call(unpack(ARGV, at + 1, last))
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
  redis.call('XDEL', queue, id)
end
