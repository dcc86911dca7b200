# promtool test rules rules.test.yml
# Each alert fires on the first set of series, and stays quiet on the second.
rule_files: [rules.yml]

tests:
  - interval: 1m
    input_series:
      - {series: 'up', values: 0x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "No intake answers, so no breakdown can be reported."
              advice: "Start intake, or mend the route from Prometheus to it."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_storage_up', values: 1x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeDown, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_storage_up', values: 0x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeStorageDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "Intake cannot reach Redis, and refuses events."
              advice: "Look at the server's log, disk and memory. The services come back by themselves."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_storage_up', values: 1x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeStorageDown, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_unavailable_total', values: 0+5x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeRefusingEvents
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "Intake keeps answering 503."
              advice: "Its log says whether Redis is full or a site is flooded. Senders must try again."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_unavailable_total', values: 5x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeRefusingEvents, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_unheld_partitions{role="planner"}', values: 8x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimePartitionsUnheld
        exp_alerts:
          - exp_labels: {severity: critical, role: planner}
            exp_annotations:
              summary: "Some sites have no planner."
              advice: "Start one, or read its /readyz. Events and orders wait, and none is lost."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_unheld_partitions{role="planner"}', values: 0x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimePartitionsUnheld, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_queue_oldest_seconds{queue="inbox"}', values: 90x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimePlannerBehind
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "Events wait more than 30 s to be planned."
              advice: "Look in the planner's log for a site that fails. If there is none, add a planner."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_queue_oldest_seconds{queue="inbox"}', values: 1x20}
      - {series: 'wrenchtime_queue_oldest_seconds{queue="orders"}', values: 90x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimePlannerBehind, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_queue_oldest_seconds{queue="orders"}', values: 500x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeOrdersStuck
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "A work order has not been delivered for minutes."
              advice: "The notifier's log names the channel. Mend the receiver or its address; delivery is tried for a day."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_queue_oldest_seconds{queue="orders"}', values: 60x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeOrdersStuck, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_parked_messages', values: 2x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeParkedMessages
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Messages are parked."
              advice: "Run `wrenchtime parked list`, mend the cause, then `wrenchtime parked resend --all`."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_parked_messages', values: 0x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeParkedMessages, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_unevaluated_rounds_total', values: 0+1x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimePlansNotEvaluated
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Plans go out without an evaluator's answer."
              advice: "Start an evaluator, or add one if they are all busy."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_unevaluated_rounds_total', values: 3x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimePlansNotEvaluated, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_event_to_order_seconds_bucket{le="5"}', values: 0x20}
      - {series: 'wrenchtime_event_to_order_seconds_bucket{le="30"}', values: 0+9x20}
      - {series: 'wrenchtime_event_to_order_seconds_bucket{le="+Inf"}', values: 0+9x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeOrdersSlow
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Half of the orders take more than 5 s from their event."
              advice: "Compare the search, evaluation and retry panels to see which service to add to."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_event_to_order_seconds_bucket{le="5"}', values: 0+9x20}
      - {series: 'wrenchtime_event_to_order_seconds_bucket{le="30"}', values: 0+9x20}
      - {series: 'wrenchtime_event_to_order_seconds_bucket{le="+Inf"}', values: 0+9x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeOrdersSlow, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_waiting_proposals{site="north"}', values: 1x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeProposalWaiting
        exp_alerts:
          - exp_labels: {severity: warning, site: north}
            exp_annotations:
              summary: "A proposal at north has waited 15 minutes."
              advice: "Ask the manager to choose on the board, or set policy.approval_timeout."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_waiting_proposals{site="north"}', values: 1x10 0 1x9}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeProposalWaiting, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_unplanned_tasks{site="north"}', values: 1x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeUnplannedTasks
        exp_alerts:
          - exp_labels: {severity: warning, site: north}
            exp_annotations:
              summary: "Work at north cannot be planned."
              advice: "The board says what each task is missing, such as a skill that nobody present has."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_unplanned_tasks{site="north"}', values: 0x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeUnplannedTasks, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_asset_availability{site="north",asset="press"}', values: 0.9x20}
      - {series: 'wrenchtime_asset_availability_contract{site="north",asset="press"}', values: 0.97x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeContractBroken
        exp_alerts:
          - exp_labels: {severity: warning, site: north, asset: press}
            exp_annotations:
              summary: "press at north has used up this month's downtime."
              advice: "Raise the asset's weight, and tell whoever holds its contract."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_asset_availability{site="north",asset="press"}', values: 0.99x20}
      - {series: 'wrenchtime_asset_availability_contract{site="north",asset="press"}', values: 0.97x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeContractBroken, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_storage_full', values: 1x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeStorageFull
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "Redis is at its maxmemory, so intake refuses events."
              advice: "Raise maxmemory. What was accepted is still planned and delivered."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_storage_full', values: 0x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeStorageFull, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_mqtt_connected', values: 0x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeBrokerLost
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "No intake is connected to the MQTT broker, so sensors go unheard."
              advice: "Intake's log says why. The broker keeps QoS 1 messages meanwhile, up to its own limit."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_mqtt_connected', values: 1x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeBrokerLost, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_queue_oldest_seconds{queue="inbound"}', values: 0+60x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeInboundBehind
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "Messages from sensors or the inbound stream wait more than 30 s."
              advice: "Intake's log says whether a site is flooded. If none is, add an intake."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_queue_oldest_seconds{queue="inbound"}', values: 1x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeInboundBehind, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_backup_overdue_seconds', values: 4000x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeBackupOverdue
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "The scheduled backup is more than an hour late."
              advice: "The log says why. Look at the folder's disk first."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_backup_overdue_seconds', values: 0x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeBackupOverdue, exp_alerts: []}]

  - interval: 1m
    input_series:
      - {series: 'wrenchtime_failed_rounds_total', values: 0+1x20}
    alert_rule_test:
      - eval_time: 19m
        alertname: WrenchtimeRoundsFailing
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "A site's search overran its time or memory, so the site keeps its last good plan."
              advice: "The planner's log names the site. Look at what last changed there, or give the planner more memory."
  - interval: 1m
    input_series:
      - {series: 'wrenchtime_failed_rounds_total', values: 3x20}
    alert_rule_test: [{eval_time: 19m, alertname: WrenchtimeRoundsFailing, exp_alerts: []}]
