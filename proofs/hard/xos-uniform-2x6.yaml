items: 6
buyers:
  - values: [1, 2, 3, 4, 5, 6]
  - values: [6]
