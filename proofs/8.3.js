// Theorem 8.3: priors that are c-close to XOS have prices that keep 1/(2c).
import assert from "node:assert/strict";
import { parseMarket, priceByTheorem, rational } from "pricecert";

// The first buyer values any item at 3, and all three at 6. An XOS valuation below hers gives the three at most 9/2,
// since each pair is worth only 3. So c is 4/3.
const items = ["a", "b", "c"];
const market = parseMarket({
  items,
  buyers: [
    { bundles: [...items.map((item) => ({ items: [item], value: 3 })), { items, value: 6 }] },
    {
      prior: [
        { probability: "1/2", xos: [{ a: 2 }, { b: 2 }] },
        { probability: "1/2", xos: [{ c: 5 }] },
      ],
    },
  ],
});
const { closeness, prices, opt, welfare } = await priceByTheorem(market, "8.3");
assert.ok(closeness.eq(rational("4/3")));

// The prices are half of what the XOS valuations get from the optimal allocation, which is at least E[OPT]/c.
const total = Object.values(prices).reduce((sum, price) => sum.add(price));
assert.ok(total.ge(opt.div(closeness).div(2)));

// An item yields its price as revenue when it sells, and at least as much in expected utility when it does not.
assert.ok(welfare.ge(total));
console.log(`8.3: with c = ${closeness}, the prices add up to ${total}, and keep ${welfare} of E[OPT] = ${opt}`);
