# Four cabins on a ferry. The seller knows only how likely each kind of buyer is.
items: 4
prices: 40
buyers:
  - name: commuter
    count: 2
    prior:
      - { probability: 2/3, unitDemand: 45 }
      - { probability: 1/3, unitDemand: 90 }
  - name: family
    prior:
      - { probability: 1/2, values: [100, 180] }
      - { probability: 1/2, values: [30, 50] }
  - name: tour
    marginals: [70, 60, 40]
