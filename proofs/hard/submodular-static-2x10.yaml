items: 10
buyers:
  - values: [3, 6, 9, 12, 15, 18, 21]
  - values: [7, 14, 21, 28, 35, 42, 43, 44]
