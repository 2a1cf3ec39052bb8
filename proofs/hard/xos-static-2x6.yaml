items: 6
buyers:
  - values: [5, 10, 15, 20]
  - values: [3, 6, 9, 12, 15]
