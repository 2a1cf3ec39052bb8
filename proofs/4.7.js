// Theorem 4.7: for submodular buyers, b − ε or b + ε on every item keeps 1/2.
import assert from "node:assert/strict";
import { inspect, parseMarket, worstCase } from "pricecert";

const m = 5;
const market = parseMarket({ items: m, buyers: [{ marginals: [9, 6, 2] }, { additive: 2 }, { unitDemand: 1 }] });
const { b, mPrime, epsilon } = inspect(market);

// b − ε sells out to marginals of at least b.
const low = worstCase(market, b.sub(epsilon));
assert.ok(low.welfare.ge(b.mul(m)));

// b + ε serves exactly the m′ marginals above b.
const high = worstCase(market, b.add(epsilon));
assert.ok(high.welfare.eq(high.opt.sub(b.mul(m - mPrime))));

// So the two add up to at least OPT.
assert.ok(low.ratio.add(high.ratio).ge(1));
console.log(`4.7: b − ε keeps ${low.ratio} of OPT, and b + ε keeps ${high.ratio}`);
