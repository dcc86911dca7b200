#!lua flags=allow-oom
-- Sets what is set once, unless it has been, and gives it.
redis.call('SET', KEYS[1], ARGV[1], 'NX')
return redis.call('GET', KEYS[1])
