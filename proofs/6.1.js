// Theorem 6.1: for subadditive buyers, b + ε or b/2 on every item keeps 1/3.
import assert from "node:assert/strict";
import { paperMarket, priceByTheorem, randomMarket } from "pricecert";

const markets = [paperMarket("6.7")];
for (let seed = 1; seed <= 8; seed++) markets.push(randomMarket({ class: "subadditive", buyers: 3, items: 5, seed }));

for (const market of markets) {
  const { verdict, ratio, guarantee } = await priceByTheorem(market, "6.1");
  assert.equal(verdict, "certified");
  console.log(`6.1: keeps ${ratio} of OPT, against a guarantee of ${guarantee}`);
}
