// Proposition 6.9: two subadditive buyers alike hold one price to 2/3 as m grows.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const m = 10;
const values = Array.from({ length: m }, (_, i) => m + i + 1);
const market = parseMarket({ items: m, buyers: [{ count: 2, values }] });

// OPT is 3m. At a price up to 1, the first buyer can take everything. Above 1, each takes one item.
assert.ok(worstCase(market, "1/2").welfare.eq(2 * m));
assert.ok(worstCase(market, "3/2").welfare.eq(2 * m + 2));

// No other prices do better.
const best = await bestPricing(market, "uniform");
assert.ok(best.exact && best.ratio.eq(rational(`${2 * m + 2}/${3 * m}`)));
console.log(`6.9: at m = ${m} the best price keeps ${best.ratio} of OPT; the limit is 2/3`);
