sources:
  - id: gateways
    topic: spBv1.0/plant/#
    time: "{timestamp}"
    rules:
      - when: {metric: Fault, value: true}
        type: breakdown.reported
        data: {asset: "{device}", title: "Fault at {node}"}
      - when: {metric: Oil/Celsius, value: {below: 0}}
        type: breakdown.reported
        data: {asset: "{device}", title: "Oil at {value} C"}
      - when: {type: NDEATH}
        type: breakdown.reported
        data: {asset: "{node}", title: "The gateway {node} is away"}
