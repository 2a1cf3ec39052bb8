items: 3
buyers:
  - values: [9, 14, 21]
  - values: [5, 10, 15]
  - values: [6]
