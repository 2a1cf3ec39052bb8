// Theorem 4.6: for submodular buyers in a known order, static prices keep all of OPT.
import assert from "node:assert/strict";
import { inspect, parseMarket, worstCase } from "pricecert";

const market = parseMarket({
  items: 5,
  buyers: [
    { name: "A", marginals: [5, 2] },
    { name: "B", marginals: [2, 2, 2] },
    { name: "C", marginals: [7, 4] },
  ],
});
const { b, epsilon } = inspect(market);

// b is 2. Of the optimal allocations, take the one that serves marginals of b earliest: 2 items, 1 and 2.
// B is the last to be served at b, so the 3 items up to hers cost b − ε, and the rest b + ε.
const prices = [
  { quantity: 3, price: b.sub(epsilon) },
  { quantity: 2, price: b.add(epsilon) },
];
const known = worstCase(market, prices, ["A", "B", "C"]);
assert.deepEqual(
  known.witness.map(({ quantity }) => Number(quantity)),
  [2, 1, 2],
);
assert.ok(known.ratio.eq(1));
console.log(
  `4.6: the prices keep ${known.ratio} of OPT in their order, and ${worstCase(market, prices).ratio} in the worst`,
);
