items: 3
buyers:
  - values: [3, 4, 7]
  - values: [2, 2, 4]
