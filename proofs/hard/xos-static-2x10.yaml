items: 10
buyers:
  - values: [0]
