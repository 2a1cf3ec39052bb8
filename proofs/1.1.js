// Example 1.1: at the price 4, the first buyer is torn between one item and two.
import assert from "node:assert/strict";
import { parseMarket, worstCase } from "pricecert";

const market = parseMarket({ items: 3, buyers: [{ count: 2, values: [5, 9, 11] }] });

// The adversary has both buyers take one item, or the first take two and the second the last: 10 or 14.
const { ratio, welfare, witness } = worstCase(market, 4);
assert.deepEqual(witness[0].bestQuantities, [[1, 2]]);
assert.ok(welfare.eq(10));
console.log(`1.1: the tie leaves ${ratio} of OPT`);
