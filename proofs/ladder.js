// Chawla, Dang, Huang and Wang (arXiv 2505.16054): for k items and unit-demand buyers with priors, rising prices keep
// 1 − (k/(k+1))^k in the worst order. The prices and the market are derived here, and do not follow their proof.
// The market is hard for the ladder only: for k > 1, other static prices do better on it.
import assert from "node:assert/strict";
import { parseMarket, priceByTheorem, rational } from "pricecert";

for (const [k, constant] of [
  [1, "1/2"],
  [2, "5/9"],
  [3, "37/64"],
]) {
  // If E[OPT] is 1, item j costs (k/(k+1))^(k−j)/(k+1). These rungs add up to the constant.
  const rungs = Array.from({ length: k }, (_, sold) => `${k ** (k - 1 - sold)}/${(k + 1) ** (k - sold)}`);

  for (const n of [10, 100, 1000]) {
    // One buyer is worth each rung. A last one, who wants an item once in n, brings E[OPT] to just under 1.
    const rare = [
      { weight: 1, unitDemand: rational(1).sub(rational(constant)).mul(n) },
      { weight: n - 1, unitDemand: 0 },
    ];
    const market = parseMarket({ items: k, buyers: [...rungs.map((unitDemand) => ({ unitDemand })), { prior: rare }] });
    const { verdict, guarantee, welfare, ratio } = await priceByTheorem(market, "ladder");
    assert.ok(verdict === "certified" && guarantee.eq(rational(constant)));

    // Coming in rising order, the k buyers take every item at hardly more than its price, and the last finds none.
    assert.ok(welfare.eq(rational(constant)) && ratio.sub(rational(constant)).lt(rational(`1/${n}`)));
    console.log(`ladder: k = ${k}, n = ${n}: ${ratio}, towards ${constant}`);
  }
}
