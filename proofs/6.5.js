// Theorem 6.5: for two subadditive buyers alike, the price OPT/3m keeps 2/3.
import assert from "node:assert/strict";
import { paperMarket, priceByTheorem, randomMarket } from "pricecert";

const markets = [paperMarket("6.9")];
for (let seed = 1; seed <= 8; seed++)
  markets.push(randomMarket({ class: "subadditive", buyers: 2, items: 5, identical: true, seed }));

for (const market of markets) {
  const { verdict, ratio, guarantee } = await priceByTheorem(market, "6.5");
  assert.equal(verdict, "certified");
  console.log(`6.5: keeps ${ratio} of OPT, against a guarantee of ${guarantee}`);
}
