items: 8
buyers:
  - values: [5]
  - values: [1, 2, 3, 4, 5, 6, 7, 8]
  - values: [2, 4, 5]
  - values: [3]
