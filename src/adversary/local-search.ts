import { ranking } from "../exact/ranking.js";
import { demand, most } from "../market/demand.js";
import type { PricedMarket } from "../market/scaled.js";
import { valueAt } from "../market/valuation.js";
import { Random } from "../runtime/random.js";
import type { Task } from "../runtime/task.js";
import { type Bounds, completeOrder, everyone, type Run, simulate } from "./bounds.js";

/** Everyone, by rising value a unit of what she would take on arriving first. */
export function cheapestFirst(priced: PricedMarket): number[] {
  const averages = new Float64Array(priced.types.length).map((_, type) => {
    const { curve, valuation } = priced.types[type];
    const quantity = most(demand(curve, priced.ladder, 0));
    return valueAt(valuation, quantity).toNumber() / (quantity || 1);
  });
  return everyone(
    priced,
    ranking(averages, (a, b) => averages[a] - averages[b] || 0),
  );
}

/** A bad run found at once: those who value items least come first. */
export function greedyRun(priced: PricedMarket): Run {
  const order = cheapestFirst(priced);
  const [least, greatest] = [simulate(priced, order, "least"), simulate(priced, order, "most")];
  return least.welfare <= greatest.welfare ? least : greatest;
}

/** Looks for worse runs by moving buyers about in the worst order known. It yields after each try, and never ends. */
export function* shuffleArrivals(priced: PricedMarket, bounds: Bounds): Task {
  const random = new Random(1);
  let current = bounds.run;
  for (let sinceGain = 0; ; sinceGain++) {
    if (sinceGain % 4000 === 0 || bounds.upper * 101n < current.welfare * 100n) current = bounds.run;
    const order = completeOrder(priced, current.moves);
    for (let moves = random.integer(1, 2); moves > 0; moves--) {
      const [from, to] = [random.integer(0, order.length - 1), random.integer(0, order.length - 1)];
      if (random.fraction() < 0.5) order.splice(to, 0, ...order.splice(from, 1));
      else [order[from], order[to]] = [order[to], order[from]];
    }
    const run = simulate(priced, order, random.pick(["least", "most"] as const));
    // A slightly better run is accepted now and then, to leave a local minimum.
    const slack = random.fraction() < 0.05 ? current.welfare / BigInt(20 * order.length) : 0n;
    if (run.welfare <= current.welfare + slack) current = run;
    if (run.welfare < bounds.upper) sinceGain = 0;
    bounds.offer(run);
    yield;
  }
}
