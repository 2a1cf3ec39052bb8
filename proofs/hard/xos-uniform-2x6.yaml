items: 6
buyers:
  - values: [6]
  - values: [1, 2, 3, 4, 5, 6]
