// Proposition 3.5: an XOS valuation is within a factor 2 of a submodular one.
import assert from "node:assert/strict";
import { inspect, parseMarket, valueOn } from "pricecert";

const values = [3, 3, 3, 4, 5, 6, 7];
const [buyer] = inspect(parseMarket({ items: values.length, buyers: [{ values }] })).buyers;
const v = (i) => valueOn(buyer.valuation, i);
assert.equal(buyer.class, "xos");

for (let i = 1; i <= values.length; i++) {
  // An XOS valuation is subadditive, so Proposition 3.3 applies.
  for (let j = 1; i + j <= values.length; j++) assert.ok(v(i + j).le(v(i).add(v(j))));
  assert.ok(valueOn(buyer.submodularEnvelope, i).le(v(i).mul(2)));
}
console.log(`3.5: at 3 items v is ${v(3)}, and its envelope is ${valueOn(buyer.submodularEnvelope, 3)}`);
