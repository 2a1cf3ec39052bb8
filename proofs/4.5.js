// Theorem 4.5: large submodular markets hold static prices to 0.802. β is taken as 2.247.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const [m, beta] = [20, 2.247];
const keen = Math.floor(m / (beta - 1) ** 2);
const market = parseMarket({
  items: m,
  buyers: [
    { count: m, unitDemand: 1 },
    { count: keen, unitDemand: beta },
  ],
});

// The proof turns on c, the number of prices above 1.
for (let c = 0; c <= m; c++) {
  // Keen buyers who come first use up the cheap items. If they come last, only the c dear ones are left for them.
  const keenFirst = rational(beta)
    .mul(keen)
    .add(Math.max(0, m - c - keen));
  const keenLast = rational(beta)
    .mul(Math.min(c, keen))
    .add(m - c);
  const { welfare } = worstCase(market, [...Array(m - c).fill("1/2"), ...Array(c).fill("3/2")]);
  assert.ok(welfare.eq(keenFirst.min(keenLast)));
}

// No other prices do better.
const best = await bestPricing(market, "static");
assert.ok(best.exact && best.ratio.eq(rational("6991/8741")));
console.log(`4.5: at m = ${m} the best static pricing keeps ${best.ratio} of OPT; the limit is 0.802`);
