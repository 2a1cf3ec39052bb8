items: 2
buyers:
  - values: [1, 2]
  - values: [2]
