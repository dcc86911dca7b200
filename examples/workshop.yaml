# Twelve gear motors to overhaul. Each passes through five specialities, in an order of its own.
# Only O1 may machine and only O2 may fit, until the others have learnt it.
site: workshop
origin: 2026-03-02 00:00
policy: {objective: makespan, training: true}

technicians:
  - {id: O1, skills: {machining: 3, welding: 2, testing: 1}, learning: &learning {gain: 0.25, loss: 0.002}}
  - {id: O2, skills: {fitting: 3, testing: 2, wiring: 1}, learning: *learning}
  - {id: O3, skills: {welding: 3, testing: 2, machining: 1}, learning: *learning}
  - {id: O4, skills: {wiring: 3, testing: 3, fitting: 1}, learning: *learning}

tasks:
  - {id: M1-fitting, skill: fitting, duration: 55}
  - {id: M1-welding, skill: welding, duration: 50, after: [M1-fitting]}
  - {id: M1-machining, skill: machining, duration: 120, after: [M1-welding]}
  - {id: M1-wiring, skill: wiring, duration: 50, after: [M1-machining]}
  - {id: M1-testing, skill: testing, duration: 30, after: [M1-wiring]}
  - {id: M2-wiring, skill: wiring, duration: 20}
  - {id: M2-machining, skill: machining, duration: 125, after: [M2-wiring]}
  - {id: M2-welding, skill: welding, duration: 45, after: [M2-machining]}
  - {id: M2-fitting, skill: fitting, duration: 75, after: [M2-welding]}
  - {id: M2-testing, skill: testing, duration: 35, after: [M2-fitting]}
  - {id: M3-machining, skill: machining, duration: 115}
  - {id: M3-welding, skill: welding, duration: 35, after: [M3-machining]}
  - {id: M3-fitting, skill: fitting, duration: 85, after: [M3-welding]}
  - {id: M3-wiring, skill: wiring, duration: 25, after: [M3-fitting]}
  - {id: M3-testing, skill: testing, duration: 45, after: [M3-wiring]}
  - {id: M4-welding, skill: welding, duration: 55}
  - {id: M4-machining, skill: machining, duration: 70, after: [M4-welding]}
  - {id: M4-wiring, skill: wiring, duration: 45, after: [M4-machining]}
  - {id: M4-fitting, skill: fitting, duration: 95, after: [M4-wiring]}
  - {id: M4-testing, skill: testing, duration: 20, after: [M4-fitting]}
  - {id: M5-wiring, skill: wiring, duration: 50}
  - {id: M5-welding, skill: welding, duration: 50, after: [M5-wiring]}
  - {id: M5-machining, skill: machining, duration: 105, after: [M5-welding]}
  - {id: M5-fitting, skill: fitting, duration: 65, after: [M5-machining]}
  - {id: M5-testing, skill: testing, duration: 25, after: [M5-fitting]}
  - {id: M6-fitting, skill: fitting, duration: 110}
  - {id: M6-welding, skill: welding, duration: 40, after: [M6-fitting]}
  - {id: M6-machining, skill: machining, duration: 130, after: [M6-welding]}
  - {id: M6-wiring, skill: wiring, duration: 20, after: [M6-machining]}
  - {id: M6-testing, skill: testing, duration: 30, after: [M6-wiring]}
  - {id: M7-machining, skill: machining, duration: 115}
  - {id: M7-wiring, skill: wiring, duration: 40, after: [M7-machining]}
  - {id: M7-fitting, skill: fitting, duration: 105, after: [M7-wiring]}
  - {id: M7-welding, skill: welding, duration: 50, after: [M7-fitting]}
  - {id: M7-testing, skill: testing, duration: 45, after: [M7-welding]}
  - {id: M8-wiring, skill: wiring, duration: 40}
  - {id: M8-welding, skill: welding, duration: 55, after: [M8-wiring]}
  - {id: M8-machining, skill: machining, duration: 125, after: [M8-welding]}
  - {id: M8-fitting, skill: fitting, duration: 80, after: [M8-machining]}
  - {id: M8-testing, skill: testing, duration: 40, after: [M8-fitting]}
  - {id: M9-wiring, skill: wiring, duration: 35}
  - {id: M9-welding, skill: welding, duration: 45, after: [M9-wiring]}
  - {id: M9-machining, skill: machining, duration: 95, after: [M9-welding]}
  - {id: M9-fitting, skill: fitting, duration: 90, after: [M9-machining]}
  - {id: M9-testing, skill: testing, duration: 20, after: [M9-fitting]}
  - {id: M10-welding, skill: welding, duration: 50}
  - {id: M10-wiring, skill: wiring, duration: 50, after: [M10-welding]}
  - {id: M10-fitting, skill: fitting, duration: 55, after: [M10-wiring]}
  - {id: M10-machining, skill: machining, duration: 120, after: [M10-fitting]}
  - {id: M10-testing, skill: testing, duration: 20, after: [M10-machining]}
  - {id: M11-wiring, skill: wiring, duration: 50}
  - {id: M11-fitting, skill: fitting, duration: 50, after: [M11-wiring]}
  - {id: M11-welding, skill: welding, duration: 40, after: [M11-fitting]}
  - {id: M11-machining, skill: machining, duration: 115, after: [M11-welding]}
  - {id: M11-testing, skill: testing, duration: 40, after: [M11-machining]}
  - {id: M12-wiring, skill: wiring, duration: 50}
  - {id: M12-welding, skill: welding, duration: 35, after: [M12-wiring]}
  - {id: M12-machining, skill: machining, duration: 70, after: [M12-welding]}
  - {id: M12-fitting, skill: fitting, duration: 100, after: [M12-machining]}
  - {id: M12-testing, skill: testing, duration: 20, after: [M12-fitting]}
