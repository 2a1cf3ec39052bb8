# Twelve seats at a workshop, sold in two tiers. This invented market uses every valuation form.
items: 12
prices:
  - { quantity: 8, price: 30 }
  - { quantity: 4, price: 45 }
buyers:
  - name: student
    count: 5
    unitDemand: 35
  - name: quartet # all four seats or none
    bundles: [{ quantity: 4, value: 220 }]
  - name: lab
    marginals: [80, 60, 45, 20]
  - name: couple
    values: [20, 110]
  - name: agency
    bids: [{ quantity: 2, price: 50 }, { quantity: 3, price: 32.5 }]
  - name: reseller
    additive: 30
