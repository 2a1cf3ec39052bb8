// Lemma 6.4: for subadditive buyers, the uniform price b/2 gives welfare of at least mb/2.
import assert from "node:assert/strict";
import { inspect, randomMarket, worstCase } from "pricecert";

const items = 6;
for (let seed = 1; seed <= 200; seed++) {
  const market = randomMarket({ class: "subadditive", buyers: 3, items, seed });
  const price = inspect(market).b.div(2);
  assert.ok(worstCase(market, price).welfare.ge(price.mul(items)));
}
console.log("6.4: holds on 200 markets");
