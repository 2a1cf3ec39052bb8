// Theorem 4.4: for submodular buyers, the best of four static pricings keeps 5/7 − 1/m.
// On this market b = 10 and the printed ε is 7/2, so 2b − ε lets in buyers at 17 and all four fall short.
import assert from "node:assert/strict";
import { certify, paperMarket, priceByTheorem } from "pricecert";

const market = paperMarket("4.4");
const mended = await priceByTheorem(market, "4.4");
assert.equal(mended.verdict, "certified");

for (const prices of ["6.5", "50x6.5,50x13.5", "75x6.5,25x16.5", "75x6.5,25x13.5"]) {
  const printed = await certify(market, { prices, ratio: mended.guarantee });
  assert.equal(printed.verdict, "refuted");
}
console.log(`4.4: the printed ε misses ${mended.guarantee}; a smaller one keeps ${mended.ratio}`);
