// Proposition 6.6: two subadditive buyers hold static prices to 1/2 as m grows. Here m = 10.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("6.6", 10), "static");
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "5/9");
console.log(`6.6: the best static pricing keeps ${best.ratio} of OPT; the limit is 1/2`);
