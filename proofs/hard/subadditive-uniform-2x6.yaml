items: 6
buyers:
  - values: [25, 30, 35, 40, 45, 70]
  - values: [9, 12, 17, 22, 25, 34]
