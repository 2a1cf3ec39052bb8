// Theorem 4.2: for submodular buyers, the better of two static pricings keeps 2/3.
import assert from "node:assert/strict";
import { inspect, parseMarket, rational, worstCase } from "pricecert";

const m = 5;
const market = parseMarket({ items: m, buyers: [{ marginals: [9, 6, 2] }, { additive: 2 }, { unitDemand: 1 }] });
const { b, mPrime, epsilon } = inspect(market);
const [low, high] = [b.sub(epsilon), b.add(epsilon)];

// P1, b − ε on every item, sells out to marginals of at least b.
const p1 = worstCase(market, low);
assert.ok(p1.welfare.ge(b.mul(m)));

// P2 raises m′ items to b + ε. Every marginal above b is then served, and so are at least m − 2m′ marginals of b.
const p2 = worstCase(market, [
  { quantity: m - mPrime, price: low },
  { quantity: mPrime, price: high },
]);
assert.ok(p2.welfare.ge(p2.opt.sub(b.mul(m - mPrime))));
assert.ok(p2.welfare.ge(p2.opt.sub(b.mul(mPrime))));

// The three bounds add up to 2·OPT.
assert.ok(p1.ratio.max(p2.ratio).ge(rational("2/3")));
console.log(`4.2: P1 keeps ${p1.ratio} of OPT, and P2 keeps ${p2.ratio}`);
