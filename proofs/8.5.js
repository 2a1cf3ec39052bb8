// Proposition 8.5: with general priors, n buyers hold static prices to Θ(1/n).
import assert from "node:assert/strict";
import { bestPricing, parseMarket } from "pricecert";

for (const n of [3, 6]) {
  const m = n * n;
  const prior = [
    { weight: 1, bundles: [{ quantity: m, value: m }] },
    { weight: n - 1, unitDemand: 1 },
  ];
  const market = parseMarket({ items: m, buyers: [{ count: n, prior }] });
  const { exact, opt, welfare, ratio } = await bestPricing(market, "static");

  // Some buyer wants the whole supply with probability at least 1 − 1/e.
  assert.ok(opt.toNumber() >= (1 - 1 / Math.E) * m);

  // If no item costs under 1, she gains nothing by buying. Otherwise she must come first, or the bundle is broken up.
  // So welfare is at most (1 − 1/n)·n + m/n.
  assert.ok(exact && welfare.le(2 * n - 1));
  console.log(`8.5: at n = ${n} the best static pricing keeps ${ratio} of E[OPT]`);
}
