items: 8
buyers:
  - values: [8]
  - values: [1, 2, 3, 4, 5, 6, 7, 8]
