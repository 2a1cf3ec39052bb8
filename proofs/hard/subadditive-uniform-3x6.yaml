items: 6
buyers:
  - values: [5, 6, 7, 8, 9, 14]
  - values: [2]
  - values: [1, 2, 3, 4, 5]
