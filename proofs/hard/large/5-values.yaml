items: 1665
buyers:
  - { unitDemand: 2041, count: 1665 }
  - { unitDemand: 3714, count: 571 }
  - { unitDemand: 5203, count: 334 }
  - { unitDemand: 6229, count: 112 }
  - { unitDemand: 6844, count: 22 }
