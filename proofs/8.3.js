// Theorem 8.3: priors that are c-close to XOS have prices that keep 1/(2c).
import assert from "node:assert/strict";
import { paperMarket, priceByTheorem } from "pricecert";

const { verdict, closeness, guarantee, ratio } = await priceByTheorem(paperMarket("8.3"), "8.3");
assert.equal(verdict, "certified");
assert.equal(String(closeness), "4/3");
console.log(`8.3: c = ${closeness} promises ${guarantee}, and the prices keep ${ratio} of the expected OPT`);
