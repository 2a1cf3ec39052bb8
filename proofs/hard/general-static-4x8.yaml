items: 8
buyers:
  - values: [0]
