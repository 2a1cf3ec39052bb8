// Example 1.1: at the price 4, the first buyer is torn between one item and two.
import assert from "node:assert/strict";
import { certify, paperMarket } from "pricecert";

const { ratio, witness } = await certify(paperMarket("1.1"));
assert.deepEqual(witness[0].bestQuantities, [[1, 2]]);
assert.equal(String(ratio), "5/7");
console.log(`1.1: the tie leaves ${ratio} of OPT`);
