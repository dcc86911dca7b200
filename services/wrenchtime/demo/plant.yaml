# A bottling plant with three shifts, seven days a week. Times are minutes after the demo is first loaded.
policy: {approval: auto, notice: 4h}

technicians:
  - id: E1
    name: Early mechanic
    skills: &mechanic {mechanical: {level: 3, pace: [0.8, 0.9, 1.0]}, hydraulics: 2}
    shifts: [{from: "06:00", to: "14:00", breaks: [{from: "09:30", to: "10:00"}]}]
  - id: E2
    name: Early electrician
    skills: &electrician {electrical: {level: 3, pace: [0.8, 0.9, 1.0]}, controls: 2}
    shifts: [{from: "06:00", to: "14:00", breaks: [{from: "10:00", to: "10:30"}]}]
  - id: E3
    name: Early all-rounder
    skills: &all-rounder
      mechanical: {pace: [1.0, 1.1, 1.3]}
      electrical: {pace: [1.0, 1.2, 1.5]}
      hydraulics: {pace: [1.1, 1.3, 1.6]}
      controls: {pace: [1.1, 1.3, 1.6]}
    shifts: [{from: "06:00", to: "14:00", breaks: [{from: "10:30", to: "11:00"}]}]
  - {id: L1, name: Late mechanic, skills: *mechanic, shifts: [{from: "14:00", to: "22:00", breaks: [{from: "17:30", to: "18:00"}]}]}
  - {id: L2, name: Late electrician, skills: *electrician, shifts: [{from: "14:00", to: "22:00", breaks: [{from: "18:00", to: "18:30"}]}]}
  - {id: L3, name: Late all-rounder, skills: *all-rounder, shifts: [{from: "14:00", to: "22:00", breaks: [{from: "18:30", to: "19:00"}]}]}
  - {id: N1, name: Night mechanic, skills: *mechanic, shifts: [{from: "22:00", to: "06:00", breaks: [{from: "01:30", to: "02:00"}]}]}
  - {id: N2, name: Night electrician, skills: *electrician, shifts: [{from: "22:00", to: "06:00", breaks: [{from: "02:00", to: "02:30"}]}]}
  - {id: N3, name: Night all-rounder, skills: *all-rounder, shifts: [{from: "22:00", to: "06:00", breaks: [{from: "02:30", to: "03:00"}]}]}

equipment:
  - {id: hoist, units: 1}

assets:
  - {id: filler, name: Bottle filler, weight: 10, availability: 0.97, defaults: {title: Filler stopped, skill: mechanical}}
  - {id: capper, name: Capper, weight: 8, availability: 0.97, defaults: {title: Capper stopped, skill: mechanical}}
  - {id: labeller, name: Labeller, weight: 5, availability: 0.95, defaults: {title: Labeller stopped, skill: controls}}
  - {id: palletiser, name: Palletiser, weight: 4, availability: 0.95, defaults: {skill: hydraulics}}
  - {id: conveyor, name: Main conveyor, weight: 6, defaults: {skill: electrical}}
  - {id: compressor, name: Air compressor, weight: 3}
  - {id: boiler, name: Steam boiler, weight: 3}

tasks:
  - {id: OH-1, title: Isolate and drain the spare pump, asset: boiler, skill: mechanical, duration: [20, 25, 30, 45], release: 120}
  - {id: OH-2, title: Lift the pump out, asset: boiler, skill: mechanical, crew: 2, equipment: {hoist: 1}, split: breaks, duration: [30, 40, 50, 80], after: [OH-1]}
  - {id: OH-3, title: Replace bearings and seals, asset: boiler, skill: mechanical, interruptible: true, duration: [90, 120, 150, 240], after: [OH-2]}
  - {id: OH-4, title: Let the sealant cure, asset: boiler, crew: 0, duration: 3h, after: [OH-3]}
  - {id: OH-5, title: Refit and align the pump, asset: boiler, skill: mechanical, crew: 2, equipment: {hoist: 1}, split: breaks, duration: [45, 60, 75, 120], after: [OH-4], due: 1200}

routines:
  - {id: PM-lube, every: 8h, first: 0, within: 2h, task: {title: Grease the filler's valves, asset: filler, skill: mechanical, interruptible: true, duration: [15, 20, 25, 35]}}
  - {id: PM-sensors, every: 8h, first: 0, within: 3h, task: {title: Clean and test the photocells, asset: conveyor, skill: electrical, interruptible: true, duration: [20, 30, 35, 50]}}
  - {id: PM-torque, every: 12h, first: 20, within: 3h, task: {title: Check the capping torque, asset: capper, skill: mechanical, interruptible: true, duration: [25, 30, 40, 60]}}
  - {id: PM-vision, every: 12h, first: 30, within: 4h, task: {title: Calibrate the label camera, asset: labeller, skill: controls, interruptible: true, duration: [30, 40, 50, 75]}}
  - {id: PM-hoses, every: 24h, first: 45, within: 5h, task: {title: Inspect the hydraulic hoses, asset: palletiser, skill: hydraulics, interruptible: true, duration: [40, 50, 60, 90]}}
  - {id: PM-thermal, every: 24h, first: 90, within: 6h, task: {title: Thermal scan of the drives, asset: conveyor, skill: electrical, interruptible: true, duration: [45, 60, 70, 100]}}
  - {id: PM-drain, every: 8h, first: 150, within: 3h, task: {title: Drain the air receiver, asset: compressor, duration: [10, 15, 25]}}
  - {id: PM-stops, every: 24h, first: 240, within: 6h, task: {title: Test the emergency stops, asset: palletiser, skill: electrical, crew: 2, split: breaks, duration: [30, 40, 45, 60]}}
  - {id: PM-water, every: 12h, first: 330, within: 4h, task: {title: Test the boiler water, asset: boiler, duration: [20, 25, 40]}}
  - {id: PM-belts, every: 24h, first: 480, within: 6h, task: {title: Tension and track the belts, asset: conveyor, skill: mechanical, interruptible: true, duration: [60, 75, 90, 140]}}
  - {id: PM-backup, every: 24h, first: 600, within: 8h, task: {title: Back up the controllers, asset: filler, skill: controls, interruptible: true, duration: [30, 45, 60]}}
  - {id: PM-filters, every: 24h, first: 780, within: 8h, task: {title: Change the air filters, asset: compressor, skill: mechanical, interruptible: true, duration: [40, 50, 80]}}
  - {id: PM-oil, every: 24h, first: 960, within: 6h, task: {title: Sample the hydraulic oil, asset: palletiser, skill: hydraulics, duration: [15, 20, 35]}}
  - {id: PM-earth, every: 24h, first: 1080, within: 8h, task: {title: Check the earth bonding, asset: filler, skill: electrical, interruptible: true, duration: [50, 60, 80, 110]}}
