// Proposition 3.4: a subadditive valuation is within a factor 2 of an XOS one.
import assert from "node:assert/strict";
import { inspect, randomMarket, valueOn } from "pricecert";

for (let seed = 1; seed <= 200; seed++) {
  const [{ valuation, xosEnvelope }] = inspect(
    randomMarket({ class: "subadditive", buyers: 1, items: 12, seed }),
  ).buyers;
  for (let k = 1; k <= 12; k++) assert.ok(valueOn(xosEnvelope, k).le(valueOn(valuation, k).mul(2)));
}
console.log("3.4: the envelope is at most twice v on 200 valuations");
