// Proposition 4.3: with two items, no static prices keep more than 2/3 for submodular buyers.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("4.3"), "static");
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "2/3");
console.log(`4.3: the best static pricing keeps ${best.ratio} of OPT`);
