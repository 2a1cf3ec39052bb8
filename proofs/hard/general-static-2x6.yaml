items: 6
buyers:
  - values: [0, 0, 0, 0, 0, 6]
  - values: [1]
