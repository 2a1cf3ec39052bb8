// The `large` section: best static prices for unit-demand buyers, and the hunt for a low limit.
import assert from "node:assert/strict";
import { times } from "./markets.js";
import { command, cost, heading, row, slowest } from "./measure.js";

const ITEMS = 1_000_000;

/** Values rise evenly, and the buyers thin out as they do. */
const crowdOf = (levels) => ({
  items: ITEMS,
  buyers: times(levels, (level) => ({ unitDemand: 100 + 37 * level, count: Math.round(ITEMS / (level + 1) ** 1.5) })),
});

export function large() {
  heading("Large markets", "What", "Measured");
  for (const levels of [8, 20]) {
    const run = command("price m.json --best static --json", crowdOf(levels));
    assert.ok(run.result.exact && run.result.checked);
    row(`Best static prices, checked: ${levels} values and a million items`, cost(run));
  }
  const hunt = (seed) => command(`hunt --large --fresh --ratio 0.79 --seed ${seed + 1}`, undefined, { status: [1] });
  row("`hunt --large --fresh` to below 0.79, slowest of 5 seeds", cost(slowest(times(5, hunt))));
}
