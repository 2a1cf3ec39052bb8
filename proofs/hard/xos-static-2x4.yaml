items: 4
buyers:
  - values: [1, 2, 3]
  - values: [3, 6]
