# One night on a branch line. The track is closed to trains from 00:30 to 04:30.
site: railway
timezone: Europe/Berlin
origin: 2026-03-02 22:00

technicians:
  - {id: track-1, skills: {track: 3, welding: 3}, hourly_cost: 62, base: depot, shifts: &night [{from: "22:00", to: "06:00"}]}
  - {id: track-2, skills: {track: 2, lookout: 2}, hourly_cost: 44, base: depot, shifts: *night}
  - {id: track-3, skills: {track: 2, lookout: 2, welding: 1}, hourly_cost: 41, base: depot, shifts: *night}
  - {id: signals-1, skills: {signals: 3, catenary: 2}, hourly_cost: 66, base: depot, shifts: *night}
  - {id: signals-2, skills: {signals: 2, lookout: 2}, hourly_cost: 48, base: depot, shifts: *night}
  - id: power-1
    skills: {catenary: 3, track: 2}
    hourly_cost: 58
    base: depot
    shifts: *night
    wishes:
      - id: short-night
        choices: [{from: 2026-03-03 02:00, to: 2026-03-03 06:00}, {from: 2026-03-03 04:30, to: 2026-03-03 06:00}]

equipment:
  - {id: tamper}

travel:
  - {from: depot, to: junction, minutes: 25}
  - {from: junction, to: crossing, minutes: 15}

assets:
  - {id: switch-41, location: junction, weight: 8, access: &shutdown [{from: "00:30", to: "04:30"}]}
  - {id: overhead-line, location: junction, weight: 8, access: *shutdown}
  # Here a crew may also work between trains, once the signaller has found a gap.
  - {id: barrier-7, location: crossing, weight: 3, access: *shutdown, wait: [5m, 10m, 20m, 45m]}

projects:
  - {id: switch-renewal, title: Renew the crossing of switch 41, due: 2026-03-03 04:30}

tasks:
  - {id: load, title: Load the new crossing, location: depot, project: switch-renewal,
     needs: [{skill: track, count: 2}], duration: [30m, 40m, 60m]}
  - {id: earth, title: Isolate and earth the line, asset: overhead-line, project: switch-renewal,
     needs: [{skill: catenary, level: 3}, lookout], one_skill_each: true, duration: [10m, 15m, 20m]}
  - id: swap
    title: Swap the crossing
    asset: switch-41
    project: switch-renewal
    after: [load, earth]
    split: never
    modes:
      - {name: two, needs: [{skill: track, count: 2}], duration: [90m, 100m, 130m]}
      - {name: three, needs: [{skill: track, count: 3}], duration: [60m, 75m, 100m]}
      - {name: four, needs: [{skill: track, count: 4}], duration: [50m, 60m, 80m]}
  - {id: weld, title: Weld the joints, asset: switch-41, project: switch-renewal, after: [{task: swap, done: 0.8}],
     needs: [{skill: welding, level: 3}, lookout], one_skill_each: true, duration: [40m, 50m, 65m]}
  - id: tamp
    title: Tamp the ballast
    asset: switch-41
    project: switch-renewal
    skill: track
    after: [swap]
    modes:
      - {name: by hand, crew: 2, duration: [45m, 55m, 70m]}
      - {name: by machine, duration: [30m, 35m, 45m], equipment: {tamper: 1}}
  - {id: prove, title: Adjust and prove the point machine, asset: switch-41, project: switch-renewal, after: [weld, tamp],
     needs: [{skill: signals, level: 3}], duration: [15m, 20m, 30m]}
  - {id: restore, title: Restore the power, asset: overhead-line, project: switch-renewal, after: [weld, tamp],
     needs: [catenary, lookout], one_skill_each: true, duration: [10m, 15m]}
  - {id: barrier, title: Service the barrier drive, asset: barrier-7, due: 2026-03-03 02:00,
     needs: [signals, lookout], one_skill_each: true, duration: [50m, 60m, 90m]}
  - {id: relays, title: Test the spare relays, location: depot, skill: signals, duration: [60m, 90m]}
  - {id: grind, title: Grind the whole curve, asset: switch-41, skill: track, split: never, duration: 5h}
