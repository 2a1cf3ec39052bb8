// Proposition 4.8: one price keeps only m/(2m − 1) with two submodular buyers.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const m = 5;
const market = parseMarket({
  items: m,
  buyers: [
    { name: "A", unitDemand: m },
    { name: "B", additive: 1 },
  ],
});

// OPT is 2m − 1. At a price up to 1, B comes first and can take everything. Above 1, she never buys.
assert.ok(worstCase(market, "1/2", ["B", "A"]).welfare.eq(m));
assert.ok(worstCase(market, "3/2").welfare.eq(m));

// No other prices do better.
const best = await bestPricing(market, "uniform");
assert.ok(best.exact && best.ratio.eq(rational(`${m}/${2 * m - 1}`)));
console.log(`4.8: at m = ${m} the best price keeps ${best.ratio} of OPT; the limit is 1/2`);
