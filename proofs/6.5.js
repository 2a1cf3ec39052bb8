// Theorem 6.5: for two subadditive buyers alike, the price OPT/3m keeps 2/3.
import assert from "node:assert/strict";
import { optimum, parseMarket, rational, worstCase } from "pricecert";

const m = 5;
const market = parseMarket({ items: m, buyers: [{ count: 2, values: [4, 4, 6, 8, 8] }] });
const { opt } = await optimum(market);
const { ratio, witness } = worstCase(market, opt.div(3 * m));
const [first, second] = witness;

// At this price the optimal bundles leave 2·OPT/3 of utility, and the first buyer can have the better of them.
assert.ok(first.value.sub(first.paid).ge(opt.div(3)));

// Had she taken at most half of the items, the second would do as well. She takes more, and subadditivity makes what
// is left worth the difference.
assert.ok(first.quantity > m / 2);
assert.ok(second.value.ge(opt.mul(rational("2/3")).sub(first.value)));
console.log(`6.5: the price keeps ${ratio} of OPT`);
