// Example 2.1: the quantities that the paper's prices are built from.
import assert from "node:assert/strict";
import { inspect, optimum, parseMarket } from "pricecert";

const market = parseMarket({ items: 3, buyers: [{ values: [5, 9, 11] }, { values: [2, 4, 5] }] });

// The marginals are 5, 4, 2, 2, 2, 1. b is the m-th largest, m′ of them lie above it, and ε is half their least gap.
const { b, mPrime, epsilon } = inspect(market);
assert.deepEqual([b, mPrime, epsilon].map(String), ["2", "2", "1/2"]);

// OPT is the sum of the m largest.
const { opt } = await optimum(market);
assert.ok(opt.eq(5 + 4 + 2));
console.log(`2.1: OPT = ${opt}, b = ${b}, m′ = ${mPrime}, ε = ${epsilon}`);
