// Theorem 8.2: with XOS priors, the price E[OPT]/2m keeps 1/2, even against an adaptive adversary.
import assert from "node:assert/strict";
import { priceByTheorem, randomPriors } from "pricecert";

for (let seed = 1; seed <= 8; seed++) {
  const market = randomPriors({ class: "xos", buyers: 3, types: 3, items: 5, seed });
  const { verdict, ratio, guarantee } = await priceByTheorem(market, "8.2", { order: "adaptive" });
  assert.equal(verdict, "certified");
  console.log(`8.2: keeps ${ratio} of the expected OPT, against a guarantee of ${guarantee}`);
}
