// The 1/2 of Theorems 8.1 and 8.2 is tight on one item: a sure value of 1, against a value of n drawn once in n.
import assert from "node:assert/strict";
import { bestPricing, certify, parseMarket, rational } from "pricecert";

for (const n of [2, 10, 1000]) {
  const rare = [
    { weight: 1, unitDemand: n },
    { weight: n - 1, unitDemand: 0 },
  ];
  const market = parseMarket({
    items: 1,
    buyers: [
      { name: "sure", unitDemand: 1 },
      { name: "rare", prior: rare },
    ],
  });

  // E[OPT] is 2 − 1/n. A price under 1 sells to the sure buyer, and one above waits for the rare value. Both get 1.
  for (const prices of ["1/2", "3/2"]) {
    assert.ok((await certify(market, { prices, order: ["sure", "rare"] })).welfare.eq(1));
  }

  const best = await bestPricing(market, "uniform");
  assert.ok(best.exact && best.ratio.eq(rational(`${n}/${2 * n - 1}`)));
  console.log(`prophet: at n = ${n} the best price keeps ${best.ratio} of E[OPT]`);
}
