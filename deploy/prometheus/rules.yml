groups:
  - name: wrenchtime
    rules:
      - alert: WrenchtimeDown
        expr: absent(wrenchtime_storage_up)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No intake answers, so no breakdown can be reported."
          advice: "Start intake, or mend the route from Prometheus to it."

      - alert: WrenchtimeStorageDown
        expr: max(wrenchtime_storage_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Intake cannot reach Redis, and refuses events."
          advice: "Look at the server's log, disk and memory. The services come back by themselves."

      - alert: WrenchtimeRefusingEvents
        expr: sum(rate(wrenchtime_unavailable_total[5m])) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Intake keeps answering 503."
          advice: "Its log says whether Redis is full or a site is flooded. Senders must try again."

      - alert: WrenchtimePartitionsUnheld
        expr: max by (role) (wrenchtime_unheld_partitions) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Some sites have no {{ $labels.role }}."
          advice: "Start one, or read its /readyz. Events and orders wait, and none is lost."

      - alert: WrenchtimePlannerBehind
        expr: max(wrenchtime_queue_oldest_seconds{queue="inbox"}) > 30
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Events wait more than 30 s to be planned."
          advice: "Look in the planner's log for a site that fails. If there is none, add a planner."

      - alert: WrenchtimeOrdersStuck
        expr: max(wrenchtime_queue_oldest_seconds{queue="orders"}) > 120
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "A work order has not been delivered for minutes."
          advice: "The notifier's log names the channel. Mend the receiver or its address; delivery is tried for a day."

      - alert: WrenchtimeParkedMessages
        expr: max(wrenchtime_parked_messages) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Messages are parked."
          advice: "Run `wrenchtime parked list`, mend the cause, then `wrenchtime parked resend --all`."

      - alert: WrenchtimePlansNotEvaluated
        expr: sum(increase(wrenchtime_unevaluated_rounds_total[5m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Plans go out without an evaluator's answer."
          advice: "Start an evaluator, or add one if they are all busy."

      - alert: WrenchtimeOrdersSlow
        expr: histogram_quantile(0.5, sum by (le) (rate(wrenchtime_event_to_order_seconds_bucket[10m]))) > 5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Half of the orders take more than 5 s from their event."
          advice: "Compare the search, evaluation and retry panels to see which service to add to."

      - alert: WrenchtimeProposalWaiting
        expr: max by (site) (wrenchtime_waiting_proposals) == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "A proposal at {{ $labels.site }} has waited 15 minutes."
          advice: "Ask the manager to choose on the board, or set policy.approval_timeout."

      - alert: WrenchtimeUnplannedTasks
        expr: max by (site) (wrenchtime_unplanned_tasks) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Work at {{ $labels.site }} cannot be planned."
          advice: "The board says what each task is missing, such as a skill that nobody present has."

      - alert: WrenchtimeContractBroken
        expr: max by (site, asset) (wrenchtime_asset_availability < wrenchtime_asset_availability_contract)
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.asset }} at {{ $labels.site }} has used up this month's downtime."
          advice: "Raise the asset's weight, and tell whoever holds its contract."

      - alert: WrenchtimeStorageFull
        expr: max(wrenchtime_storage_full) == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Redis is at its maxmemory, so intake refuses events."
          advice: "Raise maxmemory. What was accepted is still planned and delivered."

      - alert: WrenchtimeBrokerLost
        expr: max(wrenchtime_mqtt_connected) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No intake is connected to the MQTT broker, so sensors go unheard."
          advice: "Intake's log says why. The broker keeps QoS 1 messages meanwhile, up to its own limit."

      - alert: WrenchtimeInboundBehind
        expr: max(wrenchtime_queue_oldest_seconds{queue="inbound"}) > 30
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Messages from sensors or the inbound stream wait more than 30 s."
          advice: "Intake's log says whether a site is flooded. If none is, add an intake."

      - alert: WrenchtimeBackupOverdue
        expr: max(wrenchtime_backup_overdue_seconds) > 3600
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "The scheduled backup is more than an hour late."
          advice: "The log says why. Look at the folder's disk first."

      - alert: WrenchtimeRoundsFailing
        expr: sum(increase(wrenchtime_failed_rounds_total[15m])) > 0
        for: 0m
        labels: {severity: warning}
        annotations:
          summary: "A site's search overran its time or memory, so the site keeps its last good plan."
          advice: "The planner's log names the site. Look at what last changed there, or give the planner more memory."
