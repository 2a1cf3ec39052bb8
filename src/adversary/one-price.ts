import { min } from "../exact/integers.js";
import type { Group } from "../knapsack/relaxation.js";
import { KnapsackSearch } from "../knapsack/search.js";
import { demand, most } from "../market/demand.js";
import { Curve, type PricedMarket } from "../market/scaled.js";
import type { Task } from "../runtime/task.js";
import { type Bounds, everyone, simulate } from "./bounds.js";

const METHOD = "knapsack for one price and submodular buyers";

export function isOnePriceSubmodular({ prices, types }: PricedMarket): boolean {
  return prices.length === 1 && types.every(({ submodular }) => submodular);
}

/**
 * With items left over, everyone gets a best quantity, and the least of these is worst. If they sell out, welfare
 * is the revenue plus the buyers' surplus. The adversary then denies the excess demand where it loses the most
 * surplus: whole buyers, and part of one.
 */
export function* searchOnePrice(priced: PricedMarket, bounds: Bounds): Task {
  const { types, ladder, items } = priced;
  const price = ladder.slopes[0];
  const demands = types.map(({ curve }) => demand(curve, ladder, 0));
  bounds.offer(simulate(priced, everyone(priced), "least"));

  const groups = types.map(({ curve, count }, type): Group => {
    const wanted = most(demands[type]);
    const nothing = { weight: 0, value: 0n };
    if (wanted === 0) return { count, options: [nothing] };
    // Her last units go first, so the surplus lost is her own curve read backwards.
    const starts = [0, ...curve.ends].filter((start) => start < wanted).reverse();
    const slopes = starts.map((start) => (curve.slopes[curve.segmentAfter(start)] ?? 0n) - price);
    const filler = new Curve(
      starts.map((start) => wanted - start),
      slopes,
    );
    return { count, options: [nothing, { weight: wanted, value: demands[type].utility }], filler };
  });
  const excess = types.reduce((sum, { count }, type) => sum + count * most(demands[type]), -items);
  if (excess < 0) return bounds.raise(bounds.upper, { rule: "one-price", multiplier: "0" }, METHOD);

  const unhurt = types.reduce((sum, { count }, type) => sum + BigInt(count) * demands[type].utility, ladder.top);
  const search = new KnapsackSearch({ groups, capacity: excess }, unhurt - bounds.upper);
  const { multiplier, bound } = search.relaxation;
  const proof = { rule: "one-price", multiplier: `${multiplier.div(priced.scale)}` } as const;
  bounds.raise(min(bounds.upper, unhurt - bound.floor()), proof, METHOD);

  let reported = search.best;
  const report = (): void => {
    const denied = (pick: { group: number; weight: number }): number => pick.weight / (most(demands[pick.group]) || 1);
    const picks = search.picks()?.sort((a, b) => denied(a) - denied(b)) ?? [];
    const order = picks.flatMap(({ group, count }) => new Array<number>(count).fill(group));
    if (order.length > 0) bounds.offer(simulate(priced, order, "most"));
    reported = search.best;
  };
  const task = search.run();
  // Building a run takes time in the number of buyers, so a large market reports less often.
  for (let steps = 0; ; steps++) {
    const step = task.next();
    if (search.best > reported && (step.done || steps % Math.ceil(types.length / 16) === 0)) report();
    if (step.done) return step.value ? bounds.raise(min(bounds.upper, unhurt - search.best), proof, METHOD) : undefined;
    yield;
  }
}
