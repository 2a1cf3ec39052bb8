items: 10
buyers:
  - values: [9, 9, 9, 9, 9, 9, 9, 9, 9, 18]
  - values: [1]
