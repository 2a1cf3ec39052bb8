// Proposition 3.3: a subadditive valuation is within a factor 2 of a submodular one.
import assert from "node:assert/strict";
import { inspect, parseMarket, valueOn } from "pricecert";

const values = [3, 3, 3, 6, 6, 6, 9];
const [buyer] = inspect(parseMarket({ items: values.length, buyers: [{ values }] })).buyers;
const v = (i) => valueOn(buyer.valuation, i);

for (let i = 1; i <= values.length; i++) {
  // Subadditivity covers s items with ⌈s/i⌉ bundles of i. That caps the far end of every chord over i.
  for (let s = i; s <= values.length; s++) assert.ok(v(s).le(v(i).mul(Math.ceil(s / i))));
  // The envelope is the highest such chord.
  assert.ok(valueOn(buyer.submodularEnvelope, i).le(v(i).mul(2)));
}
console.log(`3.3: at 3 items v is ${v(3)}, and its envelope is ${valueOn(buyer.submodularEnvelope, 3)}`);
