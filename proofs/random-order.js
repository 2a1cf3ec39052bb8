// Arnosti and Ma (arXiv 2108.12893): for k items and unit-demand buyers with priors, one price with a coin at ties keeps
// 1 − e^−k·k^k/k! in random order. This checks the constant on markets built here, and does not follow their proof.
import assert from "node:assert/strict";
import { bestPricing, parseMarket, rational } from "pricecert";

// Each of n buyers is worth nW once in n², and otherwise 1. At the price 1 and the coin λ/n, the number X who would buy
// is nearly Poisson with mean λ, and the ratio tends to E[min(X, k)]·(1 + W/λ) / (k + W).
// At λ = k that is the constant γ, and W = k·P[X < k]/(γ − P[X < k]) makes that λ the best. W is rounded.
const CASES = [
  { k: 1, W: 1.39, constant: 0.632121 },
  { k: 2, W: 2.51, constant: 0.729329 },
  { k: 3, W: 3.6, constant: 0.775958 },
];

for (const { k, W, constant } of CASES) {
  for (const n of [6, 24, 96]) {
    const prior = [
      { weight: 1, unitDemand: rational(W).mul(n) },
      { weight: n * n - 1, unitDemand: 1 },
    ];
    const market = parseMarket({ items: k, buyers: [{ count: n, prior }] });

    // The best of all prices, for this one coin.
    const { exact, ratio } = await bestPricing(market, "uniform", { order: "random", ties: `${k}/${n}` });
    const gap = ratio.toNumber() - constant;
    assert.ok(exact && gap > 0 && gap < 1 / n);
    console.log(`random-order: k = ${k}, n = ${n}: ${ratio.toNumber().toFixed(6)}, towards ${constant}`);
  }
}
