// Theorem 8.1: with XOS priors over items that differ, half of each item's expected contribution keeps 1/2.
// The paper quotes this from Feldman, Gravin and Lucier, and gives the argument under Theorem 8.3.
import assert from "node:assert/strict";
import { parseMarket, priceByTheorem } from "pricecert";

const market = parseMarket({
  items: ["a", "b", "c"],
  buyers: [
    {
      xos: [
        { a: 4, b: 1 },
        { b: 3, c: 3 },
      ],
    },
    {
      prior: [
        { probability: "1/3", xos: [{ a: 9 }, { c: 6 }] },
        { probability: "2/3", xos: [{ a: 1, b: 2, c: 2 }] },
      ],
    },
  ],
});
const { prices, opt, welfare } = await priceByTheorem(market, "8.1", { order: "adaptive" });

// The contributions add up to E[OPT], so the prices add up to half of it.
const total = Object.values(prices).reduce((sum, price) => sum.add(price));
assert.ok(total.eq(opt.div(2)));

// An item yields its price as revenue when it sells, and at least as much in expected utility when it does not.
assert.ok(welfare.ge(total));
console.log(`8.1: the prices ${JSON.stringify(prices)} add up to ${total}, and keep ${welfare} of E[OPT] = ${opt}`);
