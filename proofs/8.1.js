// Theorem 8.1: with XOS priors over items that differ, half of each item's expected contribution keeps 1/2.
import assert from "node:assert/strict";
import { paperMarket, priceByTheorem } from "pricecert";

for (const order of ["worst", "adaptive"]) {
  const { verdict, prices, ratio } = await priceByTheorem(paperMarket("8.1"), "8.1", { order });
  assert.equal(verdict, "certified");
  console.log(`8.1: in the ${order} order, the prices ${JSON.stringify(prices)} keep ${ratio} of the expected OPT`);
}
