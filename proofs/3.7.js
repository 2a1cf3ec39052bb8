// Proposition 3.7: from subadditive to submodular 2 is tight too.
import assert from "node:assert/strict";
import { inspect, parseMarket, rational, valueOn } from "pricecert";

for (const l of [2, 5, 10]) {
  // The valuation of Proposition 3.6: 1 up to ℓ items, and i/ℓ from there to ℓ².
  const values = Array.from({ length: l * l }, (_, i) => `${Math.max(i + 1, l)}/${l}`);
  const [buyer] = inspect(parseMarket({ items: l * l, buyers: [{ values }] })).buyers;
  const v = (i) => valueOn(buyer.valuation, i);

  // It is subadditive, so its factor serves here too.
  for (let i = 1; i < l * l; i++) {
    for (let j = i; i + j <= l * l; j++) assert.ok(v(i + j).le(v(i).add(v(j))));
  }
  const factor = valueOn(buyer.submodularEnvelope, l).div(v(l));
  assert.ok(factor.eq(rational(`${2 * l}/${l + 1}`)));
  console.log(`3.7: at ℓ = ${l} the factor is ${factor}`);
}
