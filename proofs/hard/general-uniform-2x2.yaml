items: 2
buyers:
  - values: [0, 2]
  - values: [1]
