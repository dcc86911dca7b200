alertmanager:
  asset: "{labels.machine}"
  skill: "{labels.trade}"
  weight: {from: labels.severity, values: {critical: 10, warning: 2}}
