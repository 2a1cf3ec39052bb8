import type { PricedMarket } from "../market/scaled.js";
import { atMost, type Task, until } from "../runtime/task.js";
import type { Bounds } from "./bounds.js";
import { shuffleArrivals } from "./local-search.js";
import { isOnePriceSubmodular, searchOnePrice } from "./one-price.js";
import { boundByRevenue } from "./revenue.js";
import { worstOverSets, worstTies } from "./spans.js";
import { cellCount, searchSubsets } from "./subsets.js";

const QUICK_CELLS = 2 ** 17;
const MOST_CELLS = 2 ** 24;
const MOST_SETS = 2 ** 16;

/** The worst run, by the engine that suits the market's shape. It ends inexact if every engine runs out of memory. */
export function* searchWorstRun(priced: PricedMarket, bounds: Bounds): Task {
  const cells = cellCount(priced);
  if (cells <= QUICK_CELLS) return yield* searchSubsets(priced, bounds);
  if (isOnePriceSubmodular(priced)) return yield* searchOnePrice(priced, bounds);
  yield* boundByRevenue(priced, bounds);
  if (cells <= MOST_CELLS) return yield* searchSubsets(priced, bounds);
  yield* until(atMost(shuffleArrivals(priced, bounds), 20_000), () => bounds.exact);
  const run = cells / (priced.items + 1) <= MOST_SETS ? yield* worstOverSets(priced) : undefined;
  if (!run) return;
  bounds.offer(run);
  bounds.raise(run.welfare, { rule: "exhaustion" }, "search over all sets of buyers");
}

/** The worst ties when types arrive in a given order. */
export function* searchWorstTies(priced: PricedMarket, order: readonly number[], bounds: Bounds): Task {
  if (order.length * priced.items > QUICK_CELLS) yield* atMost(boundByRevenue(priced, bounds), 8);
  const run = yield* worstTies(priced, order);
  if (!run) return;
  bounds.offer(run);
  bounds.raise(run.welfare, { rule: "exhaustion" }, "search over all ties");
}
