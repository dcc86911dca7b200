#!lua flags=allow-oom
return is_queued(KEYS[1], ARGV[1]) and 1 or 0
