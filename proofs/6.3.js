// Lemma 6.3: whatever the valuation, a higher uniform price never sells a buyer more.
import assert from "node:assert/strict";
import { randomMarket, worstCase } from "pricecert";

for (let seed = 1; seed <= 50; seed++) {
  const market = randomMarket({ class: "general", buyers: 1, items: 8, seed });
  const demandAt = (quarters) => worstCase(market, `${quarters}/4`).witness[0].bestQuantities.flat();
  for (let price = 0; price < 40; price++) assert.ok(Math.min(...demandAt(price)) >= Math.max(...demandAt(price + 1)));
}
console.log("6.3: holds on 50 valuations");
