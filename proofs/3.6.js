// Proposition 3.6: from XOS to submodular the factor can be 2ℓ/(ℓ + 1), so 2 is tight.
import assert from "node:assert/strict";
import { inspect, parseMarket, rational, valueOn } from "pricecert";

for (const l of [2, 10, 30]) {
  // v is 1 up to ℓ items, and i/ℓ from there to ℓ².
  const values = Array.from({ length: l * l }, (_, i) => `${Math.max(i + 1, l)}/${l}`);
  const [buyer] = inspect(parseMarket({ items: l * l, buyers: [{ values }] })).buyers;
  assert.equal(buyer.class, "xos");

  // At ℓ, where v is 1, a submodular function above v must reach the chord from 1 item to ℓ².
  const factor = valueOn(buyer.submodularEnvelope, l);
  assert.ok(factor.eq(rational(`${2 * l}/${l + 1}`)));
  console.log(`3.6: at ℓ = ${l} the factor is ${factor}`);
}
