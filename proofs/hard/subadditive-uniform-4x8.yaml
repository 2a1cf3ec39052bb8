items: 8
buyers:
  - values: [4, 8]
  - values: [4, 8, 12, 16, 20, 24]
  - values: [7]
  - values: [25, 29, 33, 37, 41, 45, 49, 74]
