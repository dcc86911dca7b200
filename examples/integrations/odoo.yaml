sources:
  - id: odoo
    time: "{write_date}Z"
    rules:
      - when: {maintenance_type: corrective, stage_id: [1, 2]}
        type: breakdown.reported
        data:
          task: "MR-{_id}"
          title: "{name}"
          asset: {from: equipment_id, values: {12: press-3, 15: oven-1}}
          weight: {from: priority, values: {3: 10, 2: 5}}
          release: "{schedule_date}Z"
      - when: {maintenance_type: corrective, stage_id: [1, 2], duration: {above: 0}}
        type: diagnosis.completed
        data: {task: "MR-{_id}", duration: "{duration}h"}
      - when: {maintenance_type: corrective, stage_id: 3}
        type: task.completed
        data: {task: "MR-{_id}"}
