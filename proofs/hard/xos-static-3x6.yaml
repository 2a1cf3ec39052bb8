items: 6
buyers:
  - values: [2, 4]
  - values: [4]
  - values: [1, 2, 3, 4, 5]
