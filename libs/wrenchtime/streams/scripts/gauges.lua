#!lua flags=no-writes
-- For one partition: the time, the parked messages, whether each lease is held, and each queue's length and oldest id.
local time, lags = redis.call('TIME'), {}
for at = 4, #KEYS do
  local oldest = redis.call('XRANGE', KEYS[at], '-', '+', 'COUNT', 1)[1]
  lags[#lags + 1] = { redis.call('XLEN', KEYS[at]), oldest and oldest[1] or '' }
end
local held = { redis.call('EXISTS', KEYS[2]), redis.call('EXISTS', KEYS[3]) }
return { time[1] * 1000 + math.floor(time[2] / 1000), redis.call('XLEN', KEYS[1]), held, lags }
