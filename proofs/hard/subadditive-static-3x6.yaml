items: 6
buyers:
  - values: [0]
