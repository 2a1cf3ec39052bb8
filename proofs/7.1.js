// Proposition 7.1: for general valuations, static prices keep only 1/m even in a known order.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const m = 10;
const market = parseMarket({
  items: m,
  buyers: [
    { name: "A", unitDemand: 1 },
    { name: "B", bundles: [{ quantity: m, value: m }] },
  ],
});
const order = ["A", "B"];

// OPT is m. If some item costs under 1, A takes it and spoils B's bundle. Otherwise the bundle leaves B no gain.
assert.ok(worstCase(market, ["1/2", ...Array(m - 1).fill(1)], order).welfare.eq(1));
assert.ok(worstCase(market, 1, order).welfare.eq(0));

const best = await bestPricing(market, "static", { order });
assert.ok(best.exact && best.ratio.eq(rational(`1/${m}`)));
console.log(`7.1: at m = ${m} the best static pricing keeps ${best.ratio} of OPT`);
