// Theorem 4.7: for submodular buyers, b − ε or b + ε on every item keeps 1/2.
import assert from "node:assert/strict";
import { paperMarket, priceByTheorem, randomMarket } from "pricecert";

const markets = [paperMarket("4.8")];
for (let seed = 1; seed <= 8; seed++) markets.push(randomMarket({ class: "submodular", buyers: 3, items: 5, seed }));

for (const market of markets) {
  const { verdict, ratio, guarantee } = await priceByTheorem(market, "4.7");
  assert.equal(verdict, "certified");
  console.log(`4.7: keeps ${ratio} of OPT, against a guarantee of ${guarantee}`);
}
