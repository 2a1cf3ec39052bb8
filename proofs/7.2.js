// Theorem 7.2: for any buyers, a price just under the best average value keeps 1/m.
import assert from "node:assert/strict";
import { paperMarket, priceByTheorem, randomMarket } from "pricecert";

const markets = [paperMarket("7.1")];
for (let seed = 1; seed <= 8; seed++) markets.push(randomMarket({ class: "general", buyers: 3, items: 5, seed }));

for (const market of markets) {
  const { verdict, ratio, guarantee } = await priceByTheorem(market, "7.2");
  assert.equal(verdict, "certified");
  console.log(`7.2: keeps ${ratio} of OPT, against a guarantee of ${guarantee}`);
}
