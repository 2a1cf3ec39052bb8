// Theorem 4.10: for submodular buyers, repricing after each arrival keeps all of OPT.
import assert from "node:assert/strict";
import { certifyPolicy, inspect, parseMarket } from "pricecert";

const marginals = { A: [5, 2], B: [2, 2, 2], C: [7, 4] };
const market = parseMarket({
  items: 5,
  buyers: Object.entries(marginals).map(([name, own]) => ({ name, marginals: own })),
});
const { b, epsilon } = inspect(market);
const above = (name) => marginals[name].filter((marginal) => b.lt(marginal)).length;
const at = (name) => marginals[name].filter((marginal) => b.eq(marginal)).length;

// The proof's policy keeps an item for every marginal above b that is still to come. The others are spare.
// A buyer with more marginals of b than that could take too many, so the cheap items stop where she must.
function policy(buyersLeft, itemsLeft) {
  const spare = itemsLeft - buyersLeft.reduce((sum, name) => sum + above(name), 0);
  const limits = buyersLeft.filter((name) => at(name) > spare).map((name) => above(name) + spare);
  const cheap = Math.min(itemsLeft, ...limits);
  return Array.from({ length: itemsLeft }, (_, item) => (item < cheap ? b.sub(epsilon) : b.add(epsilon)));
}

const { verdict, welfare } = await certifyPolicy(market, policy, { ratio: 1 });
assert.equal(verdict, "certified");
console.log(`4.10: every order and tie gives OPT = ${welfare}`);
