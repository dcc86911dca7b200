#!lua
-- Sets each key, unless any has changed since it was read. After their lifetime come each one's old and new value.
for at, key in ipairs(KEYS) do
  if (redis.call('GET', key) or '') ~= ARGV[2 * at] then return 0 end
end
for at, key in ipairs(KEYS) do write('SET', key, ARGV[2 * at + 1], 'EX', ARGV[1]) end
return 1
