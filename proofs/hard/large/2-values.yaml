items: 3
buyers:
  - { unitDemand: 1, count: 3 }
  - { unitDemand: 2, count: 2 }
