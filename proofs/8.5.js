// Proposition 8.5: with general priors, n buyers hold prices to Θ(1/n).
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

for (const n of [3, 6, 12]) {
  const { verdict, ratio } = await bestPricing(paperMarket("8.5", n), "uniform");
  assert.equal(verdict, "certified");
  assert.ok(ratio.mul(n).lt(3));
  console.log(`8.5: at n = ${n} the best uniform price keeps ${ratio.toNumber().toFixed(4)} of the expected OPT`);
}
