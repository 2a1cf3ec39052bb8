// Proposition 6.6: two subadditive buyers hold static prices to 1/2 as m grows.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const m = 10;
const small = rational(1).div(m - 1);
const market = parseMarket({
  items: m,
  buyers: [
    { name: "A", values: [...Array(m - 1).fill(1), 2] },
    { name: "B", unitDemand: small },
  ],
});

// OPT is 2, and needs A to take everything. If any item costs at most 1/(m − 1), B comes first and can take it.
assert.ok(worstCase(market, small.div(2), ["B", "A"]).welfare.eq(small.add(1)));
// Otherwise A's other m − 1 items cost more than they add.
assert.ok(worstCase(market, small.mul(rational("11/10"))).welfare.eq(1));

// No other prices do better.
const best = await bestPricing(market, "static");
assert.ok(best.exact && best.ratio.eq(rational(`${m}/${2 * m - 2}`)));
console.log(`6.6: at m = ${m} the best static pricing keeps ${best.ratio} of OPT; the limit is 1/2`);
