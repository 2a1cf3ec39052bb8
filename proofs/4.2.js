// Theorem 4.2: for submodular buyers, the better of two static pricings keeps 2/3.
import assert from "node:assert/strict";
import { paperMarket, priceByTheorem, randomMarket } from "pricecert";

const markets = [paperMarket("4.3")];
for (let seed = 1; seed <= 8; seed++) markets.push(randomMarket({ class: "submodular", buyers: 3, items: 5, seed }));

for (const market of markets) {
  const { verdict, ratio, guarantee } = await priceByTheorem(market, "4.2");
  assert.equal(verdict, "certified");
  console.log(`4.2: keeps ${ratio} of OPT, against a guarantee of ${guarantee}`);
}
