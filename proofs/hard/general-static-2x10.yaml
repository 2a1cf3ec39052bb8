items: 10
buyers:
  - values: [0, 0, 0, 0, 0, 0, 0, 0, 0, 10]
  - values: [1]
