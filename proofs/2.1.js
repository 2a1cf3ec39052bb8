// Example 2.1: the quantities that the paper's prices are built from.
import assert from "node:assert/strict";
import { inspect, optimum, paperMarket } from "pricecert";

const market = paperMarket("2.1");
const { b, mPrime, epsilon } = inspect(market);
const { opt } = await optimum(market);
assert.deepEqual([opt, b, mPrime, epsilon].map(String), ["11", "2", "2", "1/2"]);
console.log(`2.1: OPT = ${opt}, b = ${b}, m′ = ${mPrime}, ε = ${epsilon}`);
