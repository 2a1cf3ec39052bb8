// Proposition 4.8: one price keeps only m/(2m − 1) with two submodular buyers. Here m = 5.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("4.8", 5), "uniform");
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "5/9");
console.log(`4.8: the best uniform pricing keeps ${best.ratio} of OPT; the limit is 1/2`);
