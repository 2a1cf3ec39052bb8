items: 8
buyers:
  - values: [1]
  - values: [6, 6, 6, 6, 6, 6, 6, 12]
