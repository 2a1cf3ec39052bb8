// Theorem 5.2: even repricing between arrivals keeps only 5/6 with two XOS buyers.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("5.2"), "dynamic");
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "5/6");
console.log(`5.2: the best dynamic pricing keeps ${best.ratio} of OPT`);
