items: 8
buyers:
  - values: [0, 0, 0, 0, 0, 0, 0, 8]
  - values: [1]
