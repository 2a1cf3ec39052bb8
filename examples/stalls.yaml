# Three market stalls that differ. The baker wants two stalls side by side more than she wants each alone.
items: [corner, middle, back]
prices: { corner: 4, middle: 3, back: 1 }
buyers:
  - name: baker
    bundles:
      - { items: [corner], value: 4 }
      - { items: [middle], value: 3 }
      - { items: [corner, middle], value: 9 }
  - name: florist
    xos: [{ corner: 6 }, { middle: 3, back: 2 }]
  - name: grocer
    xos: [{ middle: 4 }, { back: 3 }]
