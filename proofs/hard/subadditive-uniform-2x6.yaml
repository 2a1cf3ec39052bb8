items: 6
buyers:
  - values: [7, 10, 14, 17, 20, 27]
  - values: [20, 23, 28, 32, 35, 55]
