route:
  receiver: maintenance
  group_by: [asset]
  group_wait: 10s
  group_interval: 30s
  repeat_interval: 4h
receivers:
  - name: maintenance
    webhook_configs:
      - url: http://127.0.0.1:8400/v1/sites/plant/alertmanager
        send_resolved: true
