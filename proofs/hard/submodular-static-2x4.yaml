items: 4
buyers:
  - values: [3, 6]
  - values: [1, 2, 3]
