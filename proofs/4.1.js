// Lemma 4.1: splitting submodular buyers into one unit-demand buyer a marginal keeps OPT and cannot raise welfare.
import assert from "node:assert/strict";
import { inspect, parseMarket, randomMarket, valueOn, worstCase } from "pricecert";

const [items, prices] = [4, [1, 2, 2, 3]];
for (let seed = 1; seed <= 50; seed++) {
  const market = randomMarket({ class: "submodular", buyers: 3, items, maxMarginal: 5, seed });
  const buyers = inspect(market).buyers.flatMap(({ valuation }) =>
    prices.map((_, k) => ({ unitDemand: valueOn(valuation, k + 1).sub(valueOn(valuation, k)) })),
  );
  const [whole, split] = [worstCase(market, prices), worstCase(parseMarket({ items, buyers }), prices)];
  assert.ok(whole.opt.eq(split.opt) && whole.welfare.ge(split.welfare));
}
console.log("4.1: holds on 50 markets");
