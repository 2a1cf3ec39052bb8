// Cohen-Addad, Eden, Feldman and Fiat, "The invisible hand of dynamic market pricing" (2016): three unit-demand buyers
// in a ring hold static prices to 2/3, while dynamic prices keep everything. This recomputes both figures.
import assert from "node:assert/strict";
import { bestPricing, certify, parseMarket, rational } from "pricecert";

// Each buyer is worth 1 for either of two neighbouring items, and OPT serves all three.
const wants = { A: ["a", "b"], B: ["b", "c"], C: ["c", "a"] };
const buyers = Object.entries(wants).map(([name, pair]) => ({ name, xos: pair.map((item) => ({ [item]: 1 })) }));
const market = parseMarket({ items: ["a", "b", "c"], buyers });

// If c is the dearest, C can take a and B can take b. That leaves nothing for A, and the ring is symmetric.
const run = await certify(market, { prices: { a: "1/4", b: "1/2", c: "3/4" }, order: ["C", "B", "A"] });
assert.ok(run.welfare.eq(2));

for (const [kind, ratio] of [
  ["static", "2/3"],
  ["dynamic", 1],
]) {
  const best = await bestPricing(market, kind);
  assert.ok(best.exact && best.ratio.eq(rational(ratio)));
  console.log(`ring: the best ${kind} pricing keeps ${best.ratio} of OPT`);
}
