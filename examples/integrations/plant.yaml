# The site that the other examples add to.
timezone: Europe/Paris
technicians:
  - {id: T1, skills: [mechanical]}
  - {id: T2, skills: [electrical]}
assets:
  - {id: press-3, weight: 5, defaults: {skill: mechanical, duration: [30m, 1h, 3h]}}
  - {id: oven-1, weight: 2}
