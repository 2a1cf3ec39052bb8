// Proposition 6.7: three subadditive buyers hold one price to 1/3 as m grows. Here m = 10.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("6.7", 10), "uniform");
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "3/7");
console.log(`6.7: the best uniform pricing keeps ${best.ratio} of OPT; the limit is 1/3`);
