items: 6
buyers:
  - values: [3, 3, 3, 4, 5, 6]
  - values: [3/5, 11/10, 43/30]
