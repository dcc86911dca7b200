# A bottling plant that never stops. Four crews work four days on and four off; two specialists work weekdays.
# Bare numbers are minutes after the demo is first loaded.
title: Bottling plant
policy: {approval: exceptions, approval_timeout: 90s, notice: 4h}
office_hours: [{days: &weekdays [mon, tue, wed, thu, fri], from: "08:00", to: "16:30"}]

# Each trade takes its break at its own time.
shift_types:
  D1: {from: "06:00", to: "18:00", breaks: [{from: "11:00", to: "11:30"}]}
  N1: {from: "18:00", to: "06:00", breaks: [{from: "23:30", to: "00:00"}]}
  D2: {from: "06:00", to: "18:00", breaks: [{from: "11:30", to: "12:00"}]}
  N2: {from: "18:00", to: "06:00", breaks: [{from: "00:00", to: "00:30"}]}
  D3: {from: "06:00", to: "18:00", breaks: [{from: "12:00", to: "12:30"}]}
  N3: {from: "18:00", to: "06:00", breaks: [{from: "00:30", to: "01:00"}]}
  D4: {from: "06:00", to: "18:00", breaks: [{from: "12:30", to: "13:00"}]}
  N4: {from: "18:00", to: "06:00", breaks: [{from: "01:00", to: "01:30"}]}

technicians:
  - id: A1
    name: Crew A fitter
    skills: &fitter {mechanical: {level: 3, pace: [0.8, 0.9, 1.0]}, hydraulics: 2}
    rota: {start: 2026-01-05, days: &fitter-days [D1, D1, N1, N1, null, null, null, null]}
    stay_on: 30m
  - id: A2
    name: Crew A mechanic
    skills: &mechanic {hydraulics: 3, mechanical: {pace: [1.0, 1.1, 1.3]}, electrical: 1}
    rota: {start: 2026-01-05, days: &mechanic-days [D2, D2, N2, N2, null, null, null, null]}
    stay_on: 30m
  - id: A3
    name: Crew A electrician
    skills: &electrician {electrical: {level: 3, pace: [0.8, 0.9, 1.0]}, controls: 2}
    rota: {start: 2026-01-05, days: &electrician-days [D3, D3, N3, N3, null, null, null, null]}
    stay_on: 30m
  - id: A4
    name: Crew A controls tech
    skills: &controls {controls: 3, electrical: 2, mechanical: {pace: [1.0, 1.2, 1.4]}}
    rota: {start: 2026-01-05, days: &controls-days [D4, D4, N4, N4, null, null, null, null]}
    stay_on: 30m
  - id: B1
    name: Crew B fitter
    skills: *fitter
    rota: {start: 2026-01-07, days: *fitter-days}
    stay_on: 30m
  - id: B2
    name: Crew B mechanic
    skills: *mechanic
    rota: {start: 2026-01-07, days: *mechanic-days}
    stay_on: 30m
  - id: B3
    name: Crew B electrician
    skills: *electrician
    rota: {start: 2026-01-07, days: *electrician-days}
    stay_on: 30m
  - id: B4
    name: Crew B controls tech
    skills: *controls
    rota: {start: 2026-01-07, days: *controls-days}
    stay_on: 30m
  - id: C1
    name: Crew C fitter
    skills: *fitter
    rota: {start: 2026-01-09, days: *fitter-days}
    stay_on: 30m
  - id: C2
    name: Crew C mechanic
    skills: *mechanic
    rota: {start: 2026-01-09, days: *mechanic-days}
    stay_on: 30m
  - id: C3
    name: Crew C electrician
    skills: *electrician
    rota: {start: 2026-01-09, days: *electrician-days}
    stay_on: 30m
  - id: C4
    name: Crew C controls tech
    skills: *controls
    rota: {start: 2026-01-09, days: *controls-days}
    stay_on: 30m
  - id: D1
    name: Crew D fitter
    skills: *fitter
    rota: {start: 2026-01-11, days: *fitter-days}
    stay_on: 30m
  - id: D2
    name: Crew D mechanic
    skills: *mechanic
    rota: {start: 2026-01-11, days: *mechanic-days}
    stay_on: 30m
  - id: D3
    name: Crew D electrician
    skills: *electrician
    rota: {start: 2026-01-11, days: *electrician-days}
    stay_on: 30m
  - id: D4
    name: Crew D controls tech
    skills: *controls
    rota: {start: 2026-01-11, days: *controls-days}
    stay_on: 30m
  - id: R1
    name: Reliability fitter
    skills: {mechanical: 3, hydraulics: 2}
    shifts: [{days: *weekdays, from: "07:30", to: "16:00", breaks: [{from: "12:00", to: "12:30"}]}]
    stay_on: 1h
  - id: E1
    name: Senior electrician
    skills: {electrical: 3, controls: 2, high-voltage: {until: 30000}}
    shifts: [{days: *weekdays, from: "07:30", to: "16:00", breaks: [{from: "12:30", to: "13:00"}]}]
    on_call: {windows: [{from: "18:00", to: "06:00"}], notice: 45m, cost: 600}
  - id: X1
    name: Welding contractor
    skills: [welding]
    shifts: null
    on_call: {windows: [{days: *weekdays, from: "08:00", to: "17:00"}], notice: 3h, cost: 900, for: any}

equipment:
  - {id: hoist, units: 1}

travel:
  - {from: filling hall, to: packing hall, minutes: 3}
  - {from: filling hall, to: utilities, minutes: 5}
  - {from: packing hall, to: utilities, minutes: 6}

assets:
  # Production hands the line over for a format change, and again in three days.
  - {id: line-1, name: Bottling line 1, location: filling hall, downtime_cost: 4, stops: [{from: 360, to: 570}, {from: 4680, to: 5040}]}
  - {id: filler, name: Bottle filler, parent: line-1, weight: 10, availability: 0.98, downtime_cost: 3, defaults: {title: Filler stopped, skill: mechanical}}
  - {id: capper, name: Capper, parent: line-1, weight: 8, availability: 0.98, downtime_cost: 2, defaults: {title: Capper stopped, skill: mechanical}}
  - {id: conveyor, name: Main conveyor, parent: line-1, weight: 6, availability: 0.99, defaults: {title: Conveyor stopped, skill: electrical}}
  - {id: labeller, name: Labeller, parent: line-1, weight: 5, availability: 0.97, defaults: {title: Labeller stopped, skill: controls}}
  - {id: rinser, name: Bottle rinser, parent: line-1, weight: 5, availability: 0.97, defaults: {title: Rinser stopped, skill: mechanical}}
  - {id: palletiser, name: Palletiser, location: packing hall, weight: 4, availability: 0.97, downtime_cost: 1, defaults: {title: Palletiser stopped, skill: hydraulics}}
  - {id: wrapper, name: Shrink wrapper, location: packing hall, weight: 4, availability: 0.97, defaults: {title: Wrapper stopped, skill: electrical}}
  - {id: compressor, name: Air compressor, location: utilities, weight: 3}
  - {id: boiler, name: Steam boiler, location: utilities, weight: 3}
  - {id: feed-pump, name: Spare feed pump, parent: boiler, weight: 2, downtime_cost: 0.5}
  - {id: substation, name: Substation, location: utilities, weight: 3, access: [{days: [wed], from: "08:00", to: "14:00"}], open_when_down: true}

parts:
  - {id: bearing-6308, name: Bearing 6308, stock: 4}
  - {id: seal-kit, name: Pump seal kit, stock: 1}
  - {id: dosing-pump, name: Dosing pump, stock: 0, deliveries: [{at: 170, quantity: 1}]}
  - {id: film-knife, name: Film knife, stock: 6, deliveries: [{at: 7200, quantity: 12}]}
  - {id: servo-drive, name: Servo drive, stock: 0}

tasks:
  - {id: WO-30/10, work_order: WO-30, title: Isolate and drain the feed pump, asset: feed-pump, stops_asset: true, skill: mechanical, duration: [30, 35, 40, 60], release: 120}
  - {id: WO-30/20, work_order: WO-30, title: Lift the pump out, asset: feed-pump, skill: mechanical, crew: 2, equipment: {hoist: 1}, split: breaks, duration: [35, 45, 55, 80], after: [WO-30/10]}
  - {id: WO-30/30, work_order: WO-30, title: Replace bearings and seals, asset: feed-pump, skill: mechanical, parts: {bearing-6308: 2, seal-kit: 1}, handover: 15m, duration: [90, 120, 150, 240], after: [WO-30/20]}
  - {id: WO-30/40, work_order: WO-30, title: Let the sealant cure, asset: feed-pump, crew: 0, duration: 3h, after: [WO-30/30]}
  - {id: WO-30/50, work_order: WO-30, title: Refit and align the pump, asset: feed-pump, skill: mechanical, crew: 2, equipment: {hoist: 1}, split: breaks, duration: [45, 60, 75, 120], after: [WO-30/40], due: 2400}
  # These stop the line, so the planner puts them into production's stop.
  - {id: WO-31, title: Renew the filler's lift cams, asset: filler, stops_asset: true, kind: corrective, urgency: planned, skill: mechanical, duration: [70, 90, 120], due: 5760}
  - {id: WO-32, title: Replace the main isolator, asset: line-1, stops_asset: true, skill: electrical, duration: [50, 60, 90], due: 5760}
  - {id: WO-33/10, work_order: WO-33, title: Strip the capper's clutch, asset: capper, stops_asset: true, kind: corrective, urgency: planned, skill: mechanical, duration: [30, 40, 55], due: 5760}
  - {id: WO-33/20, work_order: WO-33, title: Rebuild and test the clutch, asset: capper, kind: corrective, urgency: planned, skill: mechanical, duration: [40, 50, 70], due: 5760, after: [{task: WO-33/10, same_crew: true}]}
  # The backlog.
  - {id: WO-34, title: Cure the oil weep on the lift ram, asset: palletiser, kind: corrective, urgency: planned, skill: hydraulics, duration: [50, 70, 100], interruptible: true, due: {working: 16h}}
  - {id: WO-35, title: Replace a cracked push button, asset: wrapper, kind: corrective, urgency: planned, skill: electrical, duration: [20, 30, 45], interruptible: true, due: {working: 24h}}
  - {id: WO-36, title: Test the transformer's relays, asset: substation, skill: high-voltage, duration: [2h, 2.5h, 3h], due: 20000}
  - {id: WO-37, title: Inspect inside the air receiver, asset: compressor, skill: mechanical, crew: 2, duration: [60, 80, 120], hold: confined-space permit}
  - {id: WO-38, title: Replace the noisy servo drive, asset: labeller, kind: corrective, urgency: planned, skill: controls, duration: [60, 75, 120], parts: {servo-drive: 1}}
  # One of these cannot be on time, and the other may not be.
  - {id: WO-39, title: Fit the new dosing pump, asset: rinser, skill: mechanical, duration: [50, 60, 80], parts: {dosing-pump: 1}, due: 210}
  - {id: WO-40, title: Replace the speed sensor, asset: capper, skill: electrical, duration: [45, 55, 80], release: [70, 100, 170], due: 185}
  - {id: WO-41, title: Weld the cracked guard rail, asset: conveyor, kind: corrective, urgency: planned, skill: welding, duration: [40, 60, 90]}

routines:
  - {id: PM-lube, every: 12h, from: schedule, first: 0, within: 5h,
     task: {title: Grease the filling valves, asset: filler, skill: mechanical, duration: [35, 45, 50, 65], interruptible: true, notes: Lock out the carousel first. Food-grade grease only.}}
  - {id: PM-cells, every: 1d, from: schedule, first: 0, within: 6h,
     task: {title: Clean and test the photocells, asset: conveyor, skill: electrical, duration: [40, 50, 55, 70], interruptible: true}}
  - {id: PM-camera, every: 1d, from: schedule, first: 0, within: 3h,
     task: {title: Calibrate the label camera, asset: labeller, skill: controls, duration: [45, 55, 65, 80], interruptible: true}}
  - {id: PM-hoses, every: 1w, from: schedule, first: 0, within: 12h,
     task: {title: Inspect the hydraulic hoses, asset: palletiser, skill: hydraulics, duration: [45, 55, 65, 80], interruptible: true, notes: Bleed the accumulator before you open any line.}}
  - {id: PM-torque, every: 12h, from: schedule, first: 0, within: 4.5h,
     task: {title: Check the capping torque, asset: capper, skill: mechanical, duration: [50, 60, 70, 85], interruptible: true}}
  - {id: PM-thermal, every: 1mo, first: 0, within: 2d,
     task: {title: Thermal scan of the drives, asset: conveyor, skill: electrical, duration: [55, 70, 80, 95], interruptible: true, notes: Note any terminal above 60 °C.}}
  - {id: PM-belts, every: 1w, from: schedule, first: 15, within: 12h,
     task: {title: Tension and track the belts, asset: conveyor, skill: mechanical, duration: [60, 75, 90, 105], interruptible: true}}
  - {id: PM-backup, every: 1mo, first: 30, within: 2d,
     task: {title: Back up the controllers, asset: filler, skill: controls, duration: [35, 45, 60], interruptible: true}}
  - {id: PM-filters, every: 1mo, first: 45, within: 2d,
     task: {title: Change the air filters, asset: compressor, skill: mechanical, duration: [45, 55, 70], interruptible: true}}
  - {id: PM-earth, every: 6mo, first: 60, within: 2d,
     task: {title: Check the earth bonding, asset: filler, skill: electrical, duration: [50, 60, 80, 95], interruptible: true}}
  - {id: PM-oil, every: 6mo, first: 75, within: 2d,
     task: {title: Change the hydraulic oil, asset: palletiser, skill: hydraulics, duration: [55, 70, 80, 95], interruptible: true}}
  - {id: PM-water, every: 12h, from: schedule, first: 90, within: 6h,
     task: {title: Test the boiler water, asset: boiler, duration: [30, 40, 55], interruptible: true}}
  - {id: PM-knives, every: 3d, first: 105, within: 12h,
     task: {title: Replace the film knives, asset: wrapper, skill: mechanical, duration: [50, 65, 75, 90], parts: {film-knife: 2}, interruptible: true}}
  - {id: PM-stops, every: 1w, from: schedule, first: 120, within: 12h,
     task: {title: Test the emergency stops, asset: palletiser, skill: electrical, duration: [35, 45, 50, 65], crew: 2, split: breaks}}
  - {id: PM-probes, every: 1w, from: schedule, first: 135, within: 12h,
     task: {title: Calibrate the level probes, asset: filler, skill: controls, duration: [55, 70, 80, 95], interruptible: true}}
  - {id: PM-nozzles, every: 2d, first: 150, within: 12h,
     task: {title: Descale the rinser nozzles, asset: rinser, skill: mechanical, duration: [60, 75, 85, 100], interruptible: true}}
  - {id: PM-heaters, every: 2w, first: 165, within: 12h,
     task: {title: Test the tunnel heaters, asset: wrapper, skill: electrical, duration: [45, 60, 65, 80], interruptible: true}}
  - {id: PM-valves, every: 3mo, first: 180, within: 2d,
     task: {title: Service the valve block, asset: palletiser, skill: hydraulics, duration: [60, 75, 90, 105], interruptible: true}}
  - {id: PM-glue, every: 1d, from: schedule, first: 195, within: 6h,
     task: {title: Clean the glue rollers, asset: labeller, duration: [40, 50, 65], interruptible: true}}
  - {id: PM-chucks, every: 2w, first: 210, within: 12h,
     task: {title: Replace worn capping chucks, asset: capper, skill: mechanical, duration: [55, 70, 80, 95], interruptible: true}}
  - {id: PM-flame, every: 1d, from: schedule, first: 225, within: 5h,
     task: {title: Test the flame detector, asset: boiler, skill: controls, duration: [40, 50, 55, 70], interruptible: true}}
  - {id: PM-motors, every: 3mo, first: 240, within: 2d,
     task: {title: Measure motor insulation, asset: compressor, skill: electrical, duration: [55, 70, 80, 95], interruptible: true}}
  - {id: PM-traps, every: 1w, from: schedule, first: 255, within: 12h,
     task: {title: Check the steam traps, asset: boiler, skill: mechanical, duration: [45, 60, 70, 85], interruptible: true}}
  - {id: PM-leaks, every: 1w, from: schedule, first: 270, within: 12h,
     task: {title: Walk the air lines for leaks, asset: compressor, duration: [45, 60, 75], interruptible: true}}
  - {id: PM-scales, every: 12h, from: schedule, first: 285, within: 4.5h,
     task: {title: Verify the checkweigher, asset: conveyor, skill: controls, duration: [45, 55, 65, 80], interruptible: true}}
  - {id: PM-clamps, every: 6mo, first: 300, within: 2d,
     task: {title: Reseal the clamp cylinders, asset: wrapper, skill: hydraulics, duration: [55, 70, 85, 100], interruptible: true}}
  - {id: PM-sprinklers, rule: FREQ=MONTHLY;BYDAY=1MO;BYHOUR=8, within: 3d,
     task: {title: Test the sprinkler valves, skill: mechanical, location: utilities, duration: [45, 60, 75]}}
  - {id: PM-switchgear, every: 1w, from: schedule, first: 200, within: 2d,
     task: {title: Listen to the switchgear, asset: substation, needs_access: false, skill: electrical, duration: [15, 20, 30]}}
  - {id: PM-500h, meter: {id: compressor-hours, every: 500, last: 21500}, every: 3mo, within: 5d,
     task: {title: 500-hour compressor service, asset: compressor, stops_asset: true, skill: mechanical, duration: [60, 75, 100]}}
  - {id: PM-2000h, meter: {id: compressor-hours, every: 2000, last: 21000}, within: 2w, covers: [PM-500h],
     task: {title: 2000-hour compressor service, asset: compressor, stops_asset: true, skill: mechanical, handover: 20m, duration: [5h, 6h, 8h]}}
