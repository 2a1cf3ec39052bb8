items: 4
buyers:
  - values: [1]
  - values: [0, 0, 0, 4]
