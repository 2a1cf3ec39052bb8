// Proposition 3.8: from subadditive to XOS the factor can be 2ℓ/(ℓ + 1), so 2 is tight.
import assert from "node:assert/strict";
import { inspect, parseMarket, rational, valueOn } from "pricecert";

for (const l of [2, 10, 50]) {
  const values = [...Array(l).fill(1), 2];
  const [buyer] = inspect(parseMarket({ items: l + 1, buyers: [{ values }] })).buyers;
  assert.equal(buyer.class, "subadditive");

  // At ℓ, where v is 1, an XOS function above v must reach ℓ/(ℓ + 1) of v(ℓ + 1).
  const factor = valueOn(buyer.xosEnvelope, l);
  assert.ok(factor.eq(rational(`${2 * l}/${l + 1}`)));
  console.log(`3.8: at ℓ = ${l} the factor is ${factor}`);
}
