// Proposition 6.7: three subadditive buyers hold one price to 1/3 as m grows.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const m = 10;
const values = [...Array.from({ length: m - 1 }, (_, i) => m + i), 3 * m - 2];
const market = parseMarket({
  items: m,
  buyers: [
    { name: "A", values },
    { name: "B", unitDemand: 2 },
    { name: "C", additive: 1 },
  ],
});

// OPT is 3m − 2, and needs A to take everything. The proof has three ranges of price.
assert.ok(worstCase(market, "1/2", ["C", "A", "B"]).welfare.eq(m)); // Up to 1: C takes everything.
assert.ok(worstCase(market, "3/2", ["B", "A", "C"]).welfare.eq(m + 2)); // Up to 2: B takes one, and so then does A.
assert.ok(worstCase(market, "5/2").welfare.eq(m)); // Above 2: only A buys, and only one.

// No other prices do better.
const best = await bestPricing(market, "uniform");
assert.ok(best.exact && best.ratio.eq(rational(`${m + 2}/${3 * m - 2}`)));
console.log(`6.7: at m = ${m} the best price keeps ${best.ratio} of OPT; the limit is 1/3`);
