// Theorem 8.4: with subadditive priors, one price keeps 1/4.
import assert from "node:assert/strict";
import { certify, inspect, optimum, parseMarket, valueOn } from "pricecert";

const m = 4;
const types = [
  [4, 4, 4, 8],
  [1, 1, 2, 2],
];
const marketOf = (tables) =>
  parseMarket({ items: m, buyers: [{ count: 2, prior: tables.map((values) => ({ weight: 1, values })) }] });

// By Proposition 3.4, half of the XOS envelope lies between v/2 and v: the valuations are 2-close to XOS.
const halved = types.map((values) => {
  const [{ xosEnvelope }] = inspect(parseMarket({ items: m, buyers: [{ values }] })).buyers;
  const below = values.map((_, i) => valueOn(xosEnvelope, i + 1).div(2));
  assert.ok(below.every((value, i) => value.le(values[i]) && value.mul(2).ge(values[i])));
  return below;
});

// Post Theorem 8.2's price for those. As in Theorem 8.3, the true buyers' welfare is at least the price of all m items.
const price = (await optimum(marketOf(halved))).opt.div(2 * m);
const { exact, welfare, opt, ratio } = await certify(marketOf(types), { prices: price, order: "adaptive" });
assert.ok(exact && welfare.ge(price.mul(m)) && price.mul(m).ge(opt.div(4)));
console.log(`8.4: the price ${price} keeps ${ratio} of E[OPT]`);
