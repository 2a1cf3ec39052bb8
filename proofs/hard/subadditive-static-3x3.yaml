items: 3
buyers:
  - values: [5, 8, 13]
  - values: [3, 6, 9]
  - values: [4]
