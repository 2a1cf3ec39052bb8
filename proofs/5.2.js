// Theorem 5.2: even repricing between arrivals keeps only 5/6 with two XOS buyers.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const market = parseMarket({
  items: 3,
  buyers: [
    { name: "A", values: [4, 4, 6] },
    { name: "B", unitDemand: 1 },
  ],
});

// OPT is 6, and needs A to take all three. The opening prices already rule that out.
const firstTakes = (prices, order) => worstCase(market, prices, order).witness[0].bestQuantities;
assert.deepEqual(firstTakes(["1/2", 2, 2], ["B", "A"]), [[1, 1]]); // Some price is at most 1: B comes and takes that item.
assert.deepEqual(firstTakes("11/10", ["A", "B"]), [[1, 1]]); // All are above 1: A comes and takes only one.

// No other prices do better.
const best = await bestPricing(market, "dynamic");
assert.ok(best.exact && best.ratio.eq(rational("5/6")));
console.log(`5.2: the best dynamic pricing keeps ${best.ratio} of OPT`);
