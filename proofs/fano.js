// The Fano plane holds static prices to 5/7, with unit demand and values of 0 or 1. It extends the ring of ring.js, which
// is that of Cohen-Addad, Eden, Feldman and Fiat. The bound comes from a search over all prices, which takes a while.
import assert from "node:assert/strict";
import { bestPricing, parseMarket } from "pricecert";

// The items are the seven points. Each buyer is a line {i, i + 1, i + 3} mod 7, and is worth 1 for any point on it.
const items = [..."abcdefg"];
const lines = items.map((_, i) => [0, 1, 3].map((step) => items[(i + step) % 7]));
const market = parseMarket({ items, buyers: lines.map((line) => ({ xos: line.map((point) => ({ [point]: 1 })) })) });

// OPT gives line i the point i. Whatever the prices, some order and ties leave two buyers with nothing.
const best = await bestPricing(market, "static", { timeout: 300 });
assert.ok(best.exact && best.opt.eq(7) && best.welfare.eq(5));
console.log(`fano: the best static pricing keeps ${best.ratio} of OPT`);
