items: 6
buyers:
  - values: [1]
  - values: [5, 5, 5, 5, 5, 10]
