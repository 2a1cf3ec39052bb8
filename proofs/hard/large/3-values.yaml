items: 1144
buyers:
  - { unitDemand: 869, count: 1144 }
  - { unitDemand: 1598, count: 391 }
  - { unitDemand: 2269, count: 328 }
