items: 5
buyers:
  - values: [2, 4, 6]
  - values: [1, 2, 3, 4]
