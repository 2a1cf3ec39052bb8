// Theorem 8.4: with subadditive priors, one price from the halved XOS envelopes keeps 1/4.
import assert from "node:assert/strict";
import { priceByTheorem, randomPriors } from "pricecert";

for (let seed = 1; seed <= 8; seed++) {
  const market = randomPriors({ class: "subadditive", buyers: 3, types: 3, items: 5, seed });
  const { verdict, ratio, guarantee } = await priceByTheorem(market, "8.4", { order: "adaptive" });
  assert.equal(verdict, "certified");
  console.log(`8.4: keeps ${ratio} of the expected OPT, against a guarantee of ${guarantee}`);
}
