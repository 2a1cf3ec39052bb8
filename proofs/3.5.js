// Proposition 3.5: an XOS valuation is within a factor 2 of a submodular one.
import assert from "node:assert/strict";
import { inspect, randomMarket, valueOn } from "pricecert";

for (let seed = 1; seed <= 200; seed++) {
  const [{ valuation, submodularEnvelope }] = inspect(
    randomMarket({ class: "xos", buyers: 1, items: 12, seed }),
  ).buyers;
  for (let k = 1; k <= 12; k++) assert.ok(valueOn(submodularEnvelope, k).le(valueOn(valuation, k).mul(2)));
}
console.log("3.5: the envelope is at most twice v on 200 valuations");
