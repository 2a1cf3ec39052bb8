items: 11
buyers:
  - values: [4, 4, 4, 4, 5, 6, 7, 8, 9, 10, 11]
  - unitDemand: 7/10
  - unitDemand: 2/3
  - unitDemand: 5/8
  - unitDemand: 4/7
  - unitDemand: 1/2
  - unitDemand: 2/5
  - unitDemand: 1/4
