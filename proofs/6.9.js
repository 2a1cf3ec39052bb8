// Proposition 6.9: two subadditive buyers alike hold one price to 2/3 as m grows. Here m = 10.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("6.9", 10), "uniform");
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "11/15");
console.log(`6.9: the best uniform pricing keeps ${best.ratio} of OPT; the limit is 2/3`);
