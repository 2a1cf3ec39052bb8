items: 4
buyers:
  - values: [1]
  - values: [3, 3, 3, 6]
