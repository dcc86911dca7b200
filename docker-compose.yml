# The four services, a durable Redis, Prometheus and Grafana. docs/operations.md says how to start it.
# There is no default password: put the three that are named below in a file called .env.

x-wrenchtime: &wrenchtime
  image: wrenchtime
  pull_policy: never
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  stop_grace_period: 15s
  environment:
    WRENCHTIME_REDIS: "redis://:${REDIS_PASSWORD:?set it in .env, to letters and digits}@redis:6379"
    WRENCHTIME_ADMIN_TOKEN: "${WRENCHTIME_ADMIN_TOKEN:?set it in .env}"
    WRENCHTIME_MQTT: "${WRENCHTIME_MQTT:-}"
  depends_on:
    redis: {condition: service_healthy}

# Each service's health check is the image's: it asks /readyz.
services:
  intake:
    <<: *wrenchtime
    # Only this one builds: Compose builds services at once, and four that write one tag can collide.
    build: .
    command: [serve, intake]
    ports: ["8400:8400"]
  planner:
    <<: *wrenchtime
    command: [serve, planner]
  evaluator:
    <<: *wrenchtime
    command: [serve, evaluator]
  notifier:
    <<: *wrenchtime
    command: [serve, notifier]

  redis:
    image: redis:7.4
    restart: unless-stopped
    command:
      - redis-server
      - --appendonly
      - "yes"
      - --appendfsync
      - always
      - --maxmemory-policy
      - noeviction
      - --requirepass
      - "${REDIS_PASSWORD:?set it in .env, to letters and digits}"
    environment:
      REDISCLI_AUTH: "${REDIS_PASSWORD:?set it in .env, to letters and digits}"
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s

  prometheus:
    image: prom/prometheus:v2.55.1
    restart: unless-stopped
    volumes: ["./deploy/prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    # It has no password, so it is open to this machine alone.
    ports: ["127.0.0.1:9090:9090"]
    healthcheck:
      test: [CMD, wget, --quiet, --spider, "http://127.0.0.1:9090/-/ready"]
      interval: 15s

  grafana:
    image: grafana/grafana:11.4.0
    restart: unless-stopped
    environment:
      GF_SECURITY_ADMIN_PASSWORD: "${GRAFANA_PASSWORD:?set it in .env}"
    volumes:
      - ./deploy/grafana/datasources.yml:/etc/grafana/provisioning/datasources/wrenchtime.yml:ro
      - ./deploy/grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/wrenchtime.yml:ro
      - ./deploy/grafana/wrenchtime.json:/etc/grafana/dashboards/wrenchtime.json:ro
      - grafana:/var/lib/grafana
    ports: ["3000:3000"]
    healthcheck:
      test: [CMD, wget, --quiet, --spider, "http://127.0.0.1:3000/api/health"]
      interval: 15s

volumes:
  redis:
  prometheus:
  grafana:
