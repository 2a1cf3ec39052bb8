// Theorem 7.3: for any buyers, one price and an order of the seller's choice keep 1/2.
import assert from "node:assert/strict";
import { inspect, parseMarket, rational, worstCase } from "pricecert";

const m = 5;
const market = parseMarket({
  items: m,
  buyers: [
    { name: "A", unitDemand: 3 },
    { name: "B", bundles: [{ quantity: m, value: 10 }] },
  ],
});

// b and m′ are those of the submodular envelopes.
const { b, mPrime } = inspect(market);
const epsilon = rational("1/100");

// P1, b + ε, collects the envelopes' marginals above b in any order. The rest of OPT is at most (m − m′)b.
const p1 = worstCase(market, b.add(epsilon));
assert.ok(p1.opt.le(p1.welfare.add(b.mul(m - mPrime))));

// P2 is b − ε. This market is the proof's second case: with A first, items stay unsold because B no longer fits.
// Moving B to the front sells more than were left over, so the two orders add up to at least OPT.
const listed = worstCase(market, b.sub(epsilon), ["A", "B"]);
const moved = worstCase(market, b.sub(epsilon), ["B", "A"]);
assert.ok(listed.ratio.lt(rational("1/2")) && listed.ratio.add(moved.ratio).ge(1));
console.log(`7.3: P1 keeps ${p1.ratio} of OPT; P2 keeps ${listed.ratio} with A first, and ${moved.ratio} with B first`);
