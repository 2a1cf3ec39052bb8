items: 149
buyers:
  - { unitDemand: 152, count: 149 }
  - { unitDemand: 277, count: 51 }
  - { unitDemand: 388, count: 30 }
  - { unitDemand: 466, count: 12 }
