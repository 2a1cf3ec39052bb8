// Proposition 6.8: two subadditive buyers alike hold static prices to 3/4 as m grows. Here m = 20 and ε = 1/10.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("6.8", 20), "static");
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "75/89");
console.log(`6.8: the best static pricing keeps ${best.ratio} of OPT; the limit is 3/4`);
