// Proposition 4.9: one price keeps only (n + 1)/2n with n submodular buyers alike. Here n = 3.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("4.9", 3), "uniform");
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "2/3");
console.log(`4.9: the best uniform pricing keeps ${best.ratio} of OPT; the limit is 1/2`);
