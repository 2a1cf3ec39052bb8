// Theorem 7.3: for any buyers, one price and an order of the seller's choice keep 1/2.
import assert from "node:assert/strict";
import { paperMarket, priceByTheorem, randomMarket } from "pricecert";

const markets = [paperMarket("7.4")];
for (let seed = 1; seed <= 8; seed++) markets.push(randomMarket({ class: "general", buyers: 3, items: 5, seed }));

for (const market of markets) {
  const { verdict, ratio, guarantee } = await priceByTheorem(market, "7.3");
  assert.equal(verdict, "certified");
  console.log(`7.3: keeps ${ratio} of OPT, against a guarantee of ${guarantee}`);
}
