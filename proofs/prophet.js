// The 1/2 of Theorems 8.1 and 8.2 is tight on one item: a sure value of 1, against a value of n drawn once in n.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

for (const n of [2, 10, 1000]) {
  const { ratio } = await bestPricing(paperMarket("prophet", n), "uniform");
  assert.equal(String(ratio), `${n}/${2 * n - 1}`);
  console.log(`prophet: at n = ${n} the best price keeps ${ratio} of the expected OPT`);
}
