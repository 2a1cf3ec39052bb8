items: 4
buyers:
  - values: [1, 2, 3, 4]
  - values: [4]
