// Theorem 5.1: two XOS buyers hold static prices to 1 − 1/e as m grows.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const m = 14;
const k = Math.floor(m / Math.E);
const values = Array.from({ length: m }, (_, i) => Math.max(i + 1, k));
const marginals = Array.from({ length: m - k }, (_, j) => rational(m - k - j).div(m - 1 - j));
const market = parseMarket({
  items: m,
  buyers: [
    { name: "A", values },
    { name: "B", marginals },
  ],
});

// OPT gives A everything. But if B comes first, she stops only when the rest is too dear for A to take a second item.
for (let tenths = 1; tenths <= 10; tenths++) {
  const { witness } = worstCase(market, `${tenths}/10`, ["B", "A"]);
  assert.ok(witness.find(({ buyer }) => buyer === "A").quantity <= 1);
}

// So welfare is at most A's value for one item and all that B can have.
const best = await bestPricing(market, "static");
assert.ok(best.exact && best.welfare.le(marginals.reduce((sum, marginal) => sum.add(marginal)).add(k)));
console.log(`5.1: at m = ${m} the best static pricing keeps ${best.ratio} of OPT; the limit is 1 − 1/e`);
