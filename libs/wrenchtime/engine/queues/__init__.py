"""The fast search, for tasks that take one technician and nothing else. A move touches at most two queues."""
