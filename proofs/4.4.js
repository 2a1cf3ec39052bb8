// Theorem 4.4: for submodular buyers, the best of four static pricings keeps 5/7 − 1/m.
import assert from "node:assert/strict";
import { parseMarket, rational, worstCase } from "pricecert";

const market = parseMarket({
  items: 100,
  buyers: [
    { count: 25, unitDemand: 30 },
    { count: 25, unitDemand: 17 },
    { count: 100, unitDemand: 10 },
  ],
});

// Here b = 10 and m′ = 50, and k = 25 marginals reach 2b. All but the items named cost b − ε.
const pricings = (epsilon) => [
  10 - epsilon, // P1
  `50x${10 - epsilon},50x${10 + epsilon}`, // P2: b + ε on m′ items
  `75x${10 - epsilon},25x${20 - epsilon}`, // P3: 2b − ε on k items
  `75x${10 - epsilon},25x${10 + epsilon}`, // P4: b + ε on ⌈m′/2⌉ items
];
const bestOf = (epsilon) =>
  pricings(epsilon)
    .map((prices) => worstCase(market, prices).ratio)
    .reduce((a, b) => a.max(b));

// P3 must hold its k items for marginals of 2b or more. The printed ε, 7/2, lets in the buyers at 17; a smaller one does not.
const [printed, smaller] = [bestOf(3.5), bestOf(1)];
const guarantee = rational("5/7").sub(rational("1/100"));
assert.ok(printed.lt(guarantee) && smaller.ge(guarantee));
console.log(`4.4: the printed ε keeps ${printed}, short of ${guarantee}; a smaller one keeps ${smaller}`);
