items: 3
buyers:
  - values: [0, 0, 3]
  - values: [1]
