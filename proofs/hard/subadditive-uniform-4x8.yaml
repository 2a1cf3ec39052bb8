items: 8
buyers:
  - values: [2]
  - values: [1, 2, 3, 4, 5, 6, 7, 8]
  - values: [6, 7, 8, 9, 10, 11, 12, 18]
