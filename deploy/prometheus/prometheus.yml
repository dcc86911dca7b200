global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [rules.yml]

# To be told of alerts, name your Alertmanager:
# alerting:
#   alertmanagers: [{static_configs: [{targets: ["alertmanager:9093"]}]}]

scrape_configs:
  - job_name: wrenchtime
    # Under Compose a service's name resolves to all of its replicas.
    # For `wrenchtime up`, use in its place: static_configs: [{targets: ["127.0.0.1:8400"]}]
    dns_sd_configs:
      - {names: [intake, planner, evaluator, notifier], type: A, port: 8400}
    relabel_configs:
      - {source_labels: [__meta_dns_name], target_label: service}
