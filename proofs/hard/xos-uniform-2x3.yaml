items: 3
buyers:
  - values: [3]
  - values: [1, 2, 3]
