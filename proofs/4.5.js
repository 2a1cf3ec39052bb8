// Theorem 4.5: large submodular markets hold static prices to 0.802. Here m = 20, and β is taken as 2.247.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("4.5", 20), "static");
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "6991/8741");
console.log(`4.5: the best static pricing keeps ${best.ratio} of OPT; the limit is 0.802`);
