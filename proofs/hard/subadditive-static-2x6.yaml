items: 6
buyers:
  - values: [34, 34, 34, 37, 37, 43]
  - values: [162, 165, 166, 167, 170, 332]
