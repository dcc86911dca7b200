channels:
  - id: t1-mail
    url: mailto://127.0.0.1:2525?from=wrenchtime@example.com&to=t1@example.com
    technicians: [T1]
  - id: managers-mail
    url: mailto://127.0.0.1:2525?from=wrenchtime@example.com&to=managers@example.com
    managers: true
