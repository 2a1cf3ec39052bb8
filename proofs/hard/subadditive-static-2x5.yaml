items: 5
buyers:
  - values: [4, 4, 4, 4, 8]
  - values: [1]
