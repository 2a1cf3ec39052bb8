items: 5
buyers:
  - values: [5]
  - values: [1, 2, 3, 4, 5]
