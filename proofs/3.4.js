// Proposition 3.4: a subadditive valuation is within a factor 2 of an XOS one.
import assert from "node:assert/strict";
import { inspect, parseMarket, valueOn } from "pricecert";

const values = [3, 3, 3, 6, 6, 6, 9];
const [buyer] = inspect(parseMarket({ items: values.length, buyers: [{ values }] })).buyers;

// A submodular function is XOS, so the least XOS function above v lies under the one of Proposition 3.3.
for (let i = 1; i <= values.length; i++) {
  const [xos, submodular] = [valueOn(buyer.xosEnvelope, i), valueOn(buyer.submodularEnvelope, i)];
  assert.ok(xos.le(submodular) && submodular.le(2 * values[i - 1]));
}
console.log(`3.4: at 3 items v is ${values[2]}, and its XOS envelope is ${valueOn(buyer.xosEnvelope, 3)}`);
