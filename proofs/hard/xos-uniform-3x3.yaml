items: 3
buyers:
  - values: [1, 2, 3]
  - values: [3]
