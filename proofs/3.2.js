// Proposition 3.2: the least submodular function above v is, at i, the highest chord of v over i.
import assert from "node:assert/strict";
import { inspect, randomMarket, valueOn } from "pricecert";

const items = 7;
const quantities = Array.from({ length: items + 1 }, (_, k) => k);
for (let seed = 1; seed <= 50; seed++) {
  const [buyer] = inspect(randomMarket({ class: "general", buyers: 1, items, seed })).buyers;
  const v = (k) => valueOn(buyer.valuation, k);
  for (const i of quantities.slice(1)) {
    const chord = (k, j) =>
      v(j)
        .sub(v(k))
        .mul(i - k)
        .div(j - k)
        .add(v(k));
    const terms = quantities.slice(0, i).flatMap((k) => quantities.slice(i).map((j) => chord(k, j)));
    assert.deepEqual(
      valueOn(buyer.submodularEnvelope, i),
      terms.reduce((a, b) => a.max(b), v(i)),
    );
  }
}
console.log("3.2: the envelope matches the formula on 50 valuations");
