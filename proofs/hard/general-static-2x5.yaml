items: 5
buyers:
  - values: [0, 0, 0, 0, 5]
  - values: [1]
