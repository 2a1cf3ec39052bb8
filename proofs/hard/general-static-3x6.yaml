items: 6
buyers:
  - values: [1]
  - values: [0, 0, 0, 0, 0, 6]
