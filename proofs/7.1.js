// Proposition 7.1: for general valuations, static prices keep only 1/m even in a known order. Here m = 10.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("7.1", 10), "static", { order: ["A", "B"] });
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "1/10");
console.log(`7.1: the best static pricing keeps ${best.ratio} of OPT`);
