# Example 1.1 of the paper. At 4 an item, each buyer is indifferent between one item and two.
items: 3
prices: 4
buyers:
  - name: Ada
    values: [5, 9, 11]
  - name: Bo
    values: [5, 9, 11]
