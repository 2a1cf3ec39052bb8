items: 10
buyers:
  - values: [4, 4, 6, 8, 10, 12]
  - values: [1, 2, 3, 4, 5, 6, 7, 8]
