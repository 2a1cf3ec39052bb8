// Theorem 4.10: for submodular buyers, repricing after each arrival keeps all of OPT.
import assert from "node:assert/strict";
import { certifyPolicy, dynamicPolicy, randomMarket } from "pricecert";

for (let seed = 1; seed <= 8; seed++) {
  const market = randomMarket({ class: "submodular", buyers: 4, items: 6, maxMarginal: 4, seed });
  const policy = dynamicPolicy(market);
  const { verdict, welfare } = await certifyPolicy(market, (buyersLeft, itemsLeft) => policy(buyersLeft, itemsLeft), {
    ratio: 1,
  });
  assert.equal(verdict, "certified");
  console.log(`4.10: every order and tie gives OPT = ${welfare}`);
}
