// Chawla, Devanur and Lykouris (arXiv 2007.07990): for k items and unit-demand buyers with priors, one price with a coin
// at ties keeps 1/2, 0.585877 and 0.630919 in the worst order, for k = 1, 2 and 3.
// This checks the constants on markets built here, and does not follow their proof.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational } from "pricecert";

// n buyers are worth 1, and one more is worth nW once in n. At the price 1 and the coin λ/n, the number X of the n who
// would buy is nearly Poisson with mean λ, and the ratio tends to (E[min(X, k)] + W·P[X < k]) / (k + W).
// λ makes E[min(X, k)]/k equal to P[X < k], and W = P[X < k]/P[X = k − 1] makes that λ the best. Both are rounded.
const CASES = [
  { k: 1, lambda: 0.69, W: 1, constant: 0.5 },
  { k: 2, lambda: 1.42, W: 1.71, constant: 0.585877 },
  { k: 3, lambda: 2.17, W: 2.35, constant: 0.630919 },
];

for (const { k, lambda, W, constant } of CASES) {
  for (const n of [6, 24, 96]) {
    const rare = [
      { weight: 1, unitDemand: rational(W).mul(n) },
      { weight: n - 1, unitDemand: 0 },
    ];
    const market = parseMarket({ items: k, buyers: [{ count: n, unitDemand: 1 }, { prior: rare }] });

    // The best of all prices, for this one coin.
    const { exact, ratio } = await bestPricing(market, "uniform", { ties: rational(lambda).div(n) });
    const gap = ratio.toNumber() - constant;
    assert.ok(exact && gap > 0 && gap < 1 / (2 * n));
    console.log(`one-price: k = ${k}, n = ${n}: ${ratio.toNumber().toFixed(6)}, towards ${constant}`);
  }
}
