// Proposition 3.7: from subadditive to submodular 2 is tight too, since an XOS valuation is subadditive.
import assert from "node:assert/strict";
import { inspect, paperMarket, valueOn } from "pricecert";

for (const size of [2, 10, 50]) {
  const [buyer] = inspect(paperMarket("3.7", size)).buyers;
  assert.equal(buyer.class, "xos");
  const factor = valueOn(buyer.submodularEnvelope, size).div(valueOn(buyer.valuation, size));
  assert.ok(factor.mul(size + 1).eq(2 * size));
  console.log(`3.7: at ℓ = ${size} the factor is ${factor}`);
}
