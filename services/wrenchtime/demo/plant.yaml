# A bottling plant with two shifts, seven days a week. Times are minutes after the demo is first loaded.
policy: {approval: exceptions, approval_timeout: 90s, notice: 4h}

technicians:
  - id: D1
    name: Day mechanic 1
    skills: &fitter {mechanical: {level: 3, pace: [0.8, 0.9, 1.0]}, hydraulics: 2}
    shifts: [{from: "06:00", to: "18:00", breaks: [{from: "11:30", to: "12:00"}]}]
  - id: D2
    name: Day mechanic 2
    skills: &mechanic {mechanical: 2, electrical: 1}
    shifts: [{from: "06:00", to: "18:00", breaks: [{from: "12:00", to: "12:30"}]}]
  - id: D3
    name: Day electrician
    skills: &electrician {electrical: {level: 3, pace: [0.8, 0.9, 1.0]}, controls: 2}
    shifts: [{from: "06:00", to: "18:00", breaks: [{from: "12:30", to: "13:00"}]}]
  - id: D4
    name: Day controls tech
    skills: &controls {controls: 3, electrical: 2}
    shifts: [{from: "06:00", to: "18:00", breaks: [{from: "11:30", to: "12:00"}]}]
  - id: D5
    name: Day hydraulics tech
    skills: &hydraulics {hydraulics: 3, mechanical: {pace: [1.0, 1.1, 1.3]}}
    shifts: [{from: "06:00", to: "18:00", breaks: [{from: "12:00", to: "12:30"}]}]
  - id: D6
    name: Day all-rounder
    skills: &all-rounder {mechanical: {pace: [1.0, 1.1, 1.3]}, electrical: {pace: [1.0, 1.2, 1.4]}, controls: 1}
    shifts: [{from: "06:00", to: "18:00", breaks: [{from: "12:30", to: "13:00"}]}]
  - id: N1
    name: Night mechanic 1
    skills: *fitter
    shifts: [{from: "18:00", to: "06:00", breaks: [{from: "00:30", to: "01:00"}]}]
  - id: N2
    name: Night mechanic 2
    skills: *mechanic
    shifts: [{from: "18:00", to: "06:00", breaks: [{from: "01:00", to: "01:30"}]}]
  - id: N3
    name: Night electrician
    skills: *electrician
    shifts: [{from: "18:00", to: "06:00", breaks: [{from: "01:30", to: "02:00"}]}]
  - id: N4
    name: Night controls tech
    skills: *controls
    shifts: [{from: "18:00", to: "06:00", breaks: [{from: "00:30", to: "01:00"}]}]
  - id: N5
    name: Night hydraulics tech
    skills: *hydraulics
    shifts: [{from: "18:00", to: "06:00", breaks: [{from: "01:00", to: "01:30"}]}]
  - id: N6
    name: Night all-rounder
    skills: *all-rounder
    shifts: [{from: "18:00", to: "06:00", breaks: [{from: "01:30", to: "02:00"}]}]

equipment:
  - {id: hoist, units: 1}

assets:
  - {id: filler, name: Bottle filler, weight: 10, availability: 0.98, defaults: {title: Filler stopped, skill: mechanical}}
  - {id: capper, name: Capper, weight: 8, availability: 0.98, defaults: {title: Capper stopped, skill: mechanical}}
  - {id: conveyor, name: Main conveyor, weight: 6, availability: 0.99, defaults: {title: Conveyor stopped, skill: electrical}}
  - {id: labeller, name: Labeller, weight: 5, availability: 0.97, defaults: {title: Labeller stopped, skill: controls}}
  - {id: rinser, name: Bottle rinser, weight: 5, availability: 0.97, defaults: {title: Rinser stopped, skill: mechanical}}
  - {id: palletiser, name: Palletiser, weight: 4, availability: 0.97, defaults: {title: Palletiser stopped, skill: hydraulics}}
  - {id: wrapper, name: Shrink wrapper, weight: 4, availability: 0.97, defaults: {title: Wrapper stopped, skill: electrical}}
  - {id: compressor, name: Air compressor, weight: 3}
  - {id: boiler, name: Steam boiler, weight: 3}

tasks:
  - {id: OH-1, title: Drain the spare feed pump, asset: boiler, skill: mechanical, duration: [30, 35, 40, 60], release: 120}
  - {id: OH-2, title: Lift the pump out, asset: boiler, skill: mechanical, crew: 2, equipment: {hoist: 1}, split: breaks, duration: [35, 45, 55, 80], after: [OH-1]}
  - {id: OH-3, title: Replace bearings and seals, asset: boiler, skill: mechanical, interruptible: true, duration: [90, 120, 150, 240], after: [OH-2]}
  - {id: OH-4, title: Let the sealant cure, asset: boiler, crew: 0, duration: 3h, after: [OH-3]}
  - {id: OH-5, title: Refit and align the pump, asset: boiler, skill: mechanical, crew: 2, equipment: {hoist: 1}, split: breaks, duration: [45, 60, 75, 120], after: [OH-4], due: 1200}
  # These two wait for parts: one cannot be on time, and the other may not be.
  - {id: WO-39, title: Fit the new dosing pump, asset: rinser, skill: mechanical, duration: [50, 60, 80], release: 170, due: 210}
  - {id: WO-40, title: Replace the speed sensor, asset: capper, skill: electrical, duration: [45, 55, 80], release: [70, 100, 170], due: 185}
  - {id: WO-41, title: Weld the cracked guard rail, asset: conveyor, skill: welding, duration: [40, 60, 90]}

routines:
  - {id: PM-lube, every: 7h, first: 0, within: 5h,
     task: {title: Grease the filling valves, asset: filler, skill: mechanical, duration: [35, 45, 50, 65], interruptible: true, notes: Lock out the carousel first. Food-grade grease only.}}
  - {id: PM-cells, every: 7h, first: 0, within: 6h,
     task: {title: Clean and test the photocells, asset: conveyor, skill: electrical, duration: [40, 50, 55, 70], interruptible: true}}
  - {id: PM-camera, every: 7h, first: 0, within: 3h,
     task: {title: Calibrate the label camera, asset: labeller, skill: controls, duration: [45, 55, 65, 80], interruptible: true}}
  - {id: PM-hoses, every: 7h, first: 0, within: 6h,
     task: {title: Inspect the hydraulic hoses, asset: palletiser, skill: hydraulics, duration: [45, 55, 65, 80], interruptible: true, notes: Bleed the accumulator before you open any line.}}
  - {id: PM-torque, every: 7h, first: 0, within: 4.5h,
     task: {title: Check the capping torque, asset: capper, skill: mechanical, duration: [50, 60, 70, 85], interruptible: true}}
  - {id: PM-thermal, every: 7h, first: 0, within: 5h,
     task: {title: Thermal scan of the drives, asset: conveyor, skill: electrical, duration: [55, 70, 80, 95], interruptible: true, notes: Note any terminal above 60 °C.}}
  - {id: PM-belts, every: 7h, first: 15, within: 6h,
     task: {title: Tension and track the belts, asset: conveyor, skill: mechanical, duration: [60, 75, 90, 105], interruptible: true}}
  - {id: PM-backup, every: 7h, first: 30, within: 3h,
     task: {title: Back up the controllers, asset: filler, skill: controls, duration: [35, 45, 60], interruptible: true}}
  - {id: PM-filters, every: 7h, first: 45, within: 6h,
     task: {title: Change the air filters, asset: compressor, skill: mechanical, duration: [45, 55, 70], interruptible: true}}
  - {id: PM-earth, every: 7h, first: 60, within: 4.5h,
     task: {title: Check the earth bonding, asset: filler, skill: electrical, duration: [50, 60, 80, 95], interruptible: true}}
  - {id: PM-oil, every: 7h, first: 75, within: 5h,
     task: {title: Change the hydraulic oil, asset: palletiser, skill: hydraulics, duration: [55, 70, 80, 95], interruptible: true}}
  - {id: PM-water, every: 7h, first: 90, within: 6h,
     task: {title: Test the boiler water, asset: boiler, duration: [30, 40, 55], interruptible: true}}
  - {id: PM-knives, every: 7h, first: 105, within: 3h,
     task: {title: Replace the film knives, asset: wrapper, skill: mechanical, duration: [50, 65, 75, 90], interruptible: true}}
  - {id: PM-stops, every: 7h, first: 120, within: 6h,
     task: {title: Test the emergency stops, asset: palletiser, skill: electrical, duration: [35, 45, 50, 65], crew: 2, split: breaks}}
  - {id: PM-probes, every: 7h, first: 135, within: 4.5h,
     task: {title: Calibrate the level probes, asset: filler, skill: controls, duration: [55, 70, 80, 95], interruptible: true}}
  - {id: PM-nozzles, every: 7h, first: 150, within: 5h,
     task: {title: Descale the rinser nozzles, asset: rinser, skill: mechanical, duration: [60, 75, 85, 100], interruptible: true}}
  - {id: PM-heaters, every: 7h, first: 165, within: 6h,
     task: {title: Test the tunnel heaters, asset: wrapper, skill: electrical, duration: [45, 60, 65, 80], interruptible: true}}
  - {id: PM-valves, every: 7h, first: 180, within: 3h,
     task: {title: Service the valve block, asset: palletiser, skill: hydraulics, duration: [60, 75, 90, 105], interruptible: true}}
  - {id: PM-glue, every: 7h, first: 195, within: 6h,
     task: {title: Clean the glue rollers, asset: labeller, duration: [40, 50, 65], interruptible: true}}
  - {id: PM-chucks, every: 7h, first: 210, within: 4.5h,
     task: {title: Replace worn capping chucks, asset: capper, skill: mechanical, duration: [55, 70, 80, 95], interruptible: true}}
  - {id: PM-flame, every: 7h, first: 225, within: 5h,
     task: {title: Test the flame detector, asset: boiler, skill: controls, duration: [40, 50, 55, 70], interruptible: true}}
  - {id: PM-motors, every: 7h, first: 240, within: 6h,
     task: {title: Measure motor insulation, asset: compressor, skill: electrical, duration: [55, 70, 80, 95], interruptible: true}}
  - {id: PM-traps, every: 7h, first: 255, within: 3h,
     task: {title: Check the steam traps, asset: boiler, skill: mechanical, duration: [45, 60, 70, 85], interruptible: true}}
  - {id: PM-leaks, every: 7h, first: 270, within: 6h,
     task: {title: Walk the air lines for leaks, asset: compressor, duration: [45, 60, 75], interruptible: true}}
  - {id: PM-scales, every: 7h, first: 285, within: 4.5h,
     task: {title: Verify the checkweigher, asset: conveyor, skill: controls, duration: [45, 55, 65, 80], interruptible: true}}
  - {id: PM-clamps, every: 7h, first: 300, within: 5h,
     task: {title: Reseal the clamp cylinders, asset: wrapper, skill: hydraulics, duration: [55, 70, 85, 100], interruptible: true}}
