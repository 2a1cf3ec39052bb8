// Proposition 4.9: one price keeps only (n + 1)/2n with n submodular buyers alike.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational, worstCase } from "pricecert";

const n = 3;
const values = Array.from({ length: n * n }, (_, i) => n + i + 1);
const market = parseMarket({ items: n * n, buyers: [{ count: n, values }] });

// OPT is 2n². At a price up to 1, the first buyer can take everything. Above 1, nobody takes a second item.
assert.ok(worstCase(market, "1/2").welfare.eq(n * n + n));
assert.ok(worstCase(market, "3/2").welfare.eq(n * (n + 1)));

// No other prices do better.
const best = await bestPricing(market, "uniform");
assert.ok(best.exact && best.ratio.eq(rational(`${n + 1}/${2 * n}`)));
console.log(`4.9: at n = ${n} the best price keeps ${best.ratio} of OPT; the limit is 1/2`);
