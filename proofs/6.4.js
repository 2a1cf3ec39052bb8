// Lemma 6.4: for subadditive buyers, the uniform price b/2 gives welfare of at least mb/2.
import assert from "node:assert/strict";
import { inspect, parseMarket, worstCase } from "pricecert";

const m = 6;
const market = parseMarket({
  items: m,
  buyers: [
    { name: "A", values: [5, 5, 5, 5, 5, 10] },
    { name: "B", unitDemand: 1 },
  ],
});
const price = inspect(market).b.div(2);

// Revenue would do if everything sold. Here B breaks up the set, and A then takes only one of the k items left.
const { welfare, witness } = worstCase(market, price, ["B", "A"]);
const [first, second] = witness;
const k = m - first.quantity;
assert.ok(second.quantity < k);

// The items sold before her are worth their price, and by Lemmas 6.2 and 6.3 her value covers the price of all k.
assert.ok(first.value.ge(price.mul(m - k)) && second.value.ge(price.mul(k)));
console.log(`6.4: welfare is ${welfare}, against mb/2 = ${price.mul(m)}`);
