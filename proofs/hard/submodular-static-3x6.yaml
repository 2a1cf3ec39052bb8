items: 6
buyers:
  - values: [4]
  - values: [2, 4]
  - values: [1, 2, 3, 4]
