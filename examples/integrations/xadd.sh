# REDIS=redis://127.0.0.1:6379 sh -e xadd.sh
redis-cli -c -u "$REDIS" XADD 'wt:{all}:inbound' '*' site plant event \
  '{"id": "4711", "source": "plc-2", "type": "breakdown.reported", "data": {"asset": "press-3"}}'
