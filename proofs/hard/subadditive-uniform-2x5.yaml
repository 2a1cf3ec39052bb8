items: 5
buyers:
  - values: [16, 20, 24, 28, 44]
  - values: [7, 10, 13, 16, 23]
