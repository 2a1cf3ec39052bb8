// Proposition 7.4: picking the order too cannot lift static prices above 1/2 as m grows. ε is taken as 1/10.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const m = 10;
const bundles = [
  { quantity: m / 2, value: rational(m / 2).sub(rational("1/10")) },
  { quantity: m / 2 + 1, value: m / 2 + 1 },
];
const market = parseMarket({ items: m, buyers: [{ count: 2, bundles }] });

// OPT gives each buyer m/2 items. For the second to want hers, the cheapest m/2 + 1 must cost under 1 each.
// But then the first buyer takes all of those, and leaves too few.
for (let tenths = 1; tenths < 10; tenths++) {
  const { welfare, witness } = worstCase(market, `${tenths}/10`);
  assert.deepEqual(witness[0].bestQuantities, [[m / 2 + 1, m / 2 + 1]]);
  assert.ok(welfare.eq(m / 2 + 1));
}

const best = await bestPricing(market, "static", { order: "best" });
assert.ok(best.exact && best.welfare.eq(m / 2 + 1));
console.log(`7.4: at m = ${m} the best static pricing keeps ${best.ratio} of OPT; the limit is 1/2`);
