// Theorem 4.6: for submodular buyers in a known order, static prices keep all of OPT.
import assert from "node:assert/strict";
import { priceByTheorem, randomMarket } from "pricecert";

const markets = [];
for (let seed = 1; seed <= 8; seed++) markets.push(randomMarket({ class: "submodular", buyers: 3, items: 5, seed }));

for (const market of markets) {
  const { verdict, ratio, guarantee } = await priceByTheorem(market, "4.6", { order: ["3", "1", "2"] });
  assert.equal(verdict, "certified");
  console.log(`4.6: keeps ${ratio} of OPT, against a guarantee of ${guarantee}`);
}
