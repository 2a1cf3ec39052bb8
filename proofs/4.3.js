// Proposition 4.3: with two items, no static prices keep more than 2/3 for submodular buyers.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const market = parseMarket({
  items: 2,
  buyers: [
    { name: "A", unitDemand: 2 },
    { name: "B", additive: 1 },
  ],
});

// OPT is 3. The proof has three cases, by how many prices are at most 1.
assert.ok(worstCase(market, ["1/2", "1/2"], ["B", "A"]).welfare.eq(2)); // Both: B takes the two items.
assert.ok(worstCase(market, ["1/2", "3/2"], ["A", "B"]).welfare.eq(2)); // One: A takes it, and B goes without.
assert.ok(worstCase(market, ["3/2", "3/2"]).welfare.eq(2)); // Neither: B never buys.

// No other prices do better.
const best = await bestPricing(market, "static");
assert.ok(best.exact && best.ratio.eq(rational("2/3")));
console.log(`4.3: the best static pricing keeps ${best.ratio} of OPT`);
