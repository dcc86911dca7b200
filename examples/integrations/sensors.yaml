sources:
  - id: alarms
    topic: plant/+/alarm
    rules:
      - when: {$: FAULT}
        type: breakdown.reported
        data: {asset: "{$topic.1}"}
  - id: thermometers
    topic: plant/+/temperature
    time: "{at}"
    rules:
      - when: {celsius: {above: 80}}
        type: breakdown.reported
        data: {asset: "{$topic.1}", title: "Overheating at {celsius} C", skill: electrical}
