// Theorem 7.2: for any buyers, a price just under the best average value keeps 1/m.
import assert from "node:assert/strict";
import { optimum, parseMarket, rational, worstCase } from "pricecert";

const m = 4;
const market = parseMarket({ items: m, buyers: [{ values: [0, 0, 0, 12] }, { unitDemand: 3 }, { values: [1, 5] }] });

// β is the highest value per item in an optimal allocation, so OPT is at most mβ.
const { opt, allocation } = await optimum(market);
const beta = allocation
  .filter(({ quantity }) => quantity > 0)
  .map(({ value, quantity }) => value.div(quantity))
  .reduce((a, b) => a.max(b));
assert.ok(opt.le(beta.mul(m)));

// Just under β something sells, and with ε small enough, to a buyer who gets at least β from it.
const { welfare, ratio } = worstCase(market, beta.sub(rational("1/100")));
assert.ok(welfare.ge(beta));
console.log(`7.2: β = ${beta}, and a price just under it keeps ${ratio} of OPT, with m = ${m}`);
