// Proposition 3.1: the least XOS function above v is, at i, the largest v(j)·i/j over j ≥ i.
import assert from "node:assert/strict";
import { inspect, randomMarket, valueOn } from "pricecert";

const items = 7;
const quantities = Array.from({ length: items + 1 }, (_, k) => k);
for (let seed = 1; seed <= 50; seed++) {
  const [buyer] = inspect(randomMarket({ class: "general", buyers: 1, items, seed })).buyers;
  const v = (k) => valueOn(buyer.valuation, k);
  for (const i of quantities.slice(1)) {
    const terms = quantities.slice(i).map((j) => v(j).mul(i).div(j));
    assert.deepEqual(
      valueOn(buyer.xosEnvelope, i),
      terms.reduce((a, b) => a.max(b), v(i)),
    );
  }
}
console.log("3.1: the envelope matches the formula on 50 valuations");
