apiVersion: 1
providers:
  - {name: Wrenchtime, type: file, options: {path: /etc/grafana/dashboards}}
