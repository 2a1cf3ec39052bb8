// Lemma 6.3: whatever the valuation, a higher uniform price never sells a buyer more.
import assert from "node:assert/strict";
import { randomMarket, worstCase } from "pricecert";

for (let seed = 1; seed <= 20; seed++) {
  const market = randomMarket({ class: "general", buyers: 1, items: 8, seed });
  const demands = Array.from({ length: 41 }, (_, quarters) =>
    worstCase(market, `${quarters}/4`).witness[0].bestQuantities.flat(),
  );
  // Even the least that she may take at one price is as much as the most at the next.
  for (let i = 0; i < 40; i++) assert.ok(Math.min(...demands[i]) >= Math.max(...demands[i + 1]));
}
console.log("6.3: holds on 20 valuations");
