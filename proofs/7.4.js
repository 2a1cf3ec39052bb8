// Proposition 7.4: picking the order too cannot lift static prices above 1/2 as m grows. Here m = 10 and ε = 1/10.
import assert from "node:assert/strict";
import { bestPricing, paperMarket } from "pricecert";

const best = await bestPricing(paperMarket("7.4", 10), "static", { order: "best" });
assert.equal(best.verdict, "certified");
assert.equal(String(best.ratio), "30/49");
console.log(`7.4: the best static pricing keeps ${best.ratio} of OPT; the limit is 1/2`);
