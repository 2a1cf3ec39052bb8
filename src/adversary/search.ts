import type { PricedMarket } from "../market/scaled.js";
import { atMost, type Task, until } from "../runtime/task.js";
import type { Bounds } from "./bounds.js";
import { shuffleArrivals } from "./local-search.js";
import { isOnePriceSubmodular, searchOnePrice } from "./one-price.js";
import { searchPaths } from "./paths/search.js";
import { boundByRevenue } from "./revenue.js";
import { isOnePriceSingleMinded, searchSingleMinded } from "./single-minded.js";
import { worstOverSets, worstTies } from "./spans.js";
import { cellCount, searchSubsets } from "./subsets.js";
import { isTieredSubmodular, searchTiers } from "./tiers/search.js";

const QUICK_CELLS = 2 ** 17;
/** With a certificate wanted, only tiny markets are left to the checker to exhaust. */
const TINY_CELLS = 2 ** 9;
const MOST_CELLS = 2 ** 24;
const MOST_SETS = 2 ** 16;
const LARGE_TABLE = 300_000;

/** The worst run, by the engines that suit the market's shape. It ends inexact if they all run out of memory. */
export function* searchWorstRun(priced: PricedMarket, bounds: Bounds, wantsProof = false): Task {
  if (cellCount(priced) <= (wantsProof ? TINY_CELLS : QUICK_CELLS)) return yield* searchSubsets(priced, bounds);
  for (const task of stages(priced, bounds)) yield* until(task, () => bounds.exact);
}

function* stages(priced: PricedMarket, bounds: Bounds): Generator<Task<unknown>> {
  if (isOnePriceSubmodular(priced)) return yield searchOnePrice(priced, bounds);
  if (isOnePriceSingleMinded(priced)) return yield searchSingleMinded(priced, bounds);
  const cells = cellCount(priced);
  if (cells <= MOST_CELLS) {
    // The table's time is sure, so paths get about as long as it would take.
    yield atMost(searchPaths(priced, bounds), 150 + cells / 30_000);
    return yield searchSubsets(priced, bounds);
  }
  const large = priced.types.length * priced.items > LARGE_TABLE;
  if (large) yield atMost(boundByRevenue(priced, bounds), 12);
  if (large && isTieredSubmodular(priced)) yield withShuffling(searchTiers(priced, bounds), priced, bounds);
  const fewSets = cells / (priced.items + 1) <= MOST_SETS;
  if (large && fewSets) yield exhaustSets(priced, bounds);
  yield withShuffling(searchPaths(priced, bounds), priced, bounds);
  if (!large && fewSets) yield exhaustSets(priced, bounds);
  yield boundByRevenue(priced, bounds);
  yield atMost(shuffleArrivals(priced, bounds), Math.min(50_000, 5e6 / priced.types.length));
}

/** Once a search has gone on for a while, local search takes turns with it, so that a time-out finds a bad run in hand. */
function* withShuffling(task: Task<unknown>, priced: PricedMarket, bounds: Bounds): Task {
  const shuffle = shuffleArrivals(priced, bounds);
  for (let turn = 0; !task.next().done; turn++) {
    if (turn > 200) shuffle.next();
    yield;
  }
}

function* exhaustSets(priced: PricedMarket, bounds: Bounds): Task {
  const run = yield* worstOverSets(priced);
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
