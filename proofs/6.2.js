// Lemma 6.2: with k items left at half her envelope's k-th marginal, a subadditive buyer gets at least their price.
import assert from "node:assert/strict";
import { inspect, parseMarket, randomMarket, valueOn, worstCase } from "pricecert";

for (let seed = 1; seed <= 50; seed++) {
  const [buyer] = inspect(randomMarket({ class: "subadditive", buyers: 1, items: 8, seed })).buyers;
  const values = [];
  for (let k = 1; k <= 8; k++) {
    values.push(valueOn(buyer.valuation, k));
    const price = valueOn(buyer.submodularEnvelope, k)
      .sub(valueOn(buyer.submodularEnvelope, k - 1))
      .div(2);
    assert.ok(worstCase(parseMarket({ items: k, buyers: [{ values }] }), price).welfare.ge(price.mul(k)));
  }
}
console.log("6.2: holds on 50 valuations");
