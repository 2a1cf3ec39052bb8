items: 3
buyers:
  - values: [2]
  - values: [1, 2, 3]
