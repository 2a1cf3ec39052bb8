items: 6
buyers:
  - values: [5]
  - values: [13, 16, 19, 22, 25, 38]
  - values: [3, 6, 9, 12, 15, 18]
