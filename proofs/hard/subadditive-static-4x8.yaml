items: 8
buyers:
  - name: A
    values: [1, 1, 1, 1, 1, 1, 1, 2]
  - name: B
    values: [1/7]
