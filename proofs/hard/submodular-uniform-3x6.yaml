items: 6
buyers:
  - values: [1, 2, 3, 4, 5]
  - values: [1]
  - values: [6]
