items: 4
buyers:
  - values: [4]
  - values: [1, 2, 3, 4]
