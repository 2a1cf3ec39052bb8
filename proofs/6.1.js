// Theorem 6.1: for subadditive buyers, b + ε or b/2 on every item keeps 1/3.
import assert from "node:assert/strict";
import { inspect, parseMarket, worstCase } from "pricecert";

const m = 5;
const market = parseMarket({ items: m, buyers: [{ values: [5, 6, 7, 8, 13] }, { unitDemand: 3 }, { additive: 1 }] });

// b, m′ and ε are those of the submodular envelopes.
const { b, mPrime, epsilon } = inspect(market);

// P1, b + ε, collects the envelopes' marginals above b. The rest of OPT is at most (m − m′)b.
const p1 = worstCase(market, b.add(epsilon));
assert.ok(p1.opt.le(p1.welfare.add(b.mul(m - mPrime))));

// P2, b/2, keeps at least mb/2, by Lemma 6.4.
const p2 = worstCase(market, b.div(2));
assert.ok(p2.welfare.ge(b.mul(m).div(2)));

// So P1 and twice P2 add up to at least OPT.
assert.ok(p1.ratio.add(p2.ratio.mul(2)).ge(1));
console.log(`6.1: P1 keeps ${p1.ratio} of OPT, and P2 keeps ${p2.ratio}`);
