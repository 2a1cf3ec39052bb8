items: 8
buyers:
  - values: [4, 4, 4, 4, 5, 6, 7, 8]
  - values: [4/7, 15/14, 103/70, 241/140]
