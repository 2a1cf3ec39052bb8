// Proposition 3.8: from subadditive to XOS the factor can be 2ℓ/(ℓ + 1), so 2 is tight.
import assert from "node:assert/strict";
import { inspect, paperMarket, valueOn } from "pricecert";

for (const size of [2, 10, 50]) {
  const [buyer] = inspect(paperMarket("3.8", size)).buyers;
  assert.equal(buyer.class, "subadditive");
  const factor = valueOn(buyer.xosEnvelope, size).div(valueOn(buyer.valuation, size));
  assert.ok(factor.mul(size + 1).eq(2 * size));
  console.log(`3.8: at ℓ = ${size} the factor is ${factor}`);
}
