// Theorem 8.2: with XOS priors, the price E[OPT]/2m keeps 1/2.
import assert from "node:assert/strict";
import { certify, optimum, parseMarket, rational } from "pricecert";

const m = 3;
const prior = [
  { probability: "1/4", values: [8, 8, 12] },
  { probability: "3/4", additive: 2 },
];
const market = parseMarket({ items: m, buyers: [{ count: 3, prior }] });

// Rotating the items at random gives each the same contribution, so Theorem 8.1 prices them all at E[OPT]/2m.
const { opt } = await optimum(market);
const price = opt.div(2 * m);
const { exact, ratio, witness } = await certify(market, { prices: price, order: "adaptive" });

// That theorem's step: the buyers' expected utility covers the price of the items that stay unsold.
const total = (key) => witness.reduce((sum, step) => sum.add(step[key]), rational(0));
assert.ok(
  total("value")
    .sub(total("paid"))
    .ge(price.mul(rational(m).sub(total("quantity")))),
);
assert.ok(exact && ratio.ge(rational("1/2")));
console.log(`8.2: the price ${price} keeps ${ratio} of E[OPT]`);
