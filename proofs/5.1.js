// Theorem 5.1: two XOS buyers hold static prices to 1 − 1/e as m grows. Here m = 14.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("5.1", 14), "static");
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "866017/1261260");
console.log(`5.1: the best static pricing keeps ${best.ratio} of OPT; the limit is 1 − 1/e`);
