// Proposition 6.8: two subadditive buyers alike hold static prices to 3/4 as m grows. ε is taken as 1/10.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const m = 20;
const half = rational(m / 2 - 1).sub(rational("1/10"));
const values = [...Array(m / 2 - 1).fill(m / 4), half, m / 2];
const market = parseMarket({ items: m, buyers: [{ count: 2, values }] });

// OPT gives each buyer m/2 items. For the second to want hers, the cheapest m/2 + 1 must cost under 1 each.
// But then item m/2 + 1, which adds 1 + ε, is worth its price to the first buyer, who never stops at m/2.
for (let tenths = 1; tenths < 10; tenths++) {
  const { welfare, witness } = worstCase(market, `${tenths}/10`);
  assert.ok(witness[0].bestQuantities.every(([from, to]) => to < m / 2 || from > m / 2));
  assert.ok(welfare.mul(4).le(3 * m));
}

// No other prices do better.
const best = await bestPricing(market, "static");
assert.ok(best.exact && best.ratio.eq(rational("75/89")));
console.log(`6.8: at m = ${m} the best static pricing keeps ${best.ratio} of OPT; the limit is 3/4`);
