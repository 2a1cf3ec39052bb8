import { compare } from "../exact/integers.js";
import { Rational } from "../exact/rational.js";
import type { Group, Option } from "../knapsack/relaxation.js";
import { KnapsackSearch, type Pick } from "../knapsack/search.js";
import { InputError, InternalError } from "../market/errors.js";
import { LIMITS } from "../market/limits.js";
import { Curve, type ScaledMarket, unscaled } from "../market/scaled.js";
import type { Task } from "../runtime/task.js";
import { type Share, shareEvenly, welfareOf } from "./allocation.js";

/** What is proved about OPT. `lower` is the welfare of `shares`; OPT is exact when the two bounds meet. */
export interface Optimum {
  readonly lower: Rational;
  readonly upper: Rational;
  readonly shares: readonly Share[];
  /** The price of an item in the linear relaxation. A certificate's proof of `upper` starts from it. */
  readonly multiplier: Rational;
}

export interface PoolSegment {
  readonly type: number;
  readonly quantity: number;
  readonly slope: bigint;
}

/** The segments of all submodular buyers, steepest first: together they act as one submodular buyer. */
export function poolOf({ types }: ScaledMarket): PoolSegment[] {
  const pool: PoolSegment[] = [];
  types.forEach(({ submodular, curve: { ends, slopes }, count }, type) => {
    for (let index = 0; submodular && index < ends.length; index++) {
      pool.push({ type, quantity: (ends[index] - (ends[index - 1] ?? 0)) * count, slope: slopes[index] });
    }
  });
  return pool.sort((a, b) => compare(b.slope, a.slope));
}

/** Nothing, and every quantity whose last unit adds something. */
export function optionsOf(curve: Curve): Option[] {
  const options: Option[] = [{ weight: 0, value: 0n }];
  curve.ends.forEach((end, index) => {
    if (curve.slopes[index] > 0n && options.length + end - (curve.ends[index - 1] ?? 0) > LIMITS.entries) {
      throw new InputError(`a valuation that is not submodular is past the limit of ${LIMITS.entries} distinct values`);
    }
    for (let weight = (curve.ends[index - 1] ?? 0) + 1; weight <= end && curve.slopes[index] > 0n; weight++) {
      options.push({ weight, value: curve.at(weight) });
    }
  });
  return options;
}

/** OPT as a knapsack: each buyer who is not submodular picks a quantity, and the pool fills what is left. */
export class OptimumSearch {
  private readonly pool: readonly PoolSegment[];
  private readonly lumpy: readonly number[];
  private readonly search: KnapsackSearch;
  private proved = false;

  /** The search confirms a proposed allocation or improves on it. One that is not feasible is set aside. */
  constructor(
    private readonly scaled: ScaledMarket,
    private readonly proposal: readonly Share[] = [],
  ) {
    const { types, items } = scaled;
    this.pool = poolOf(scaled);
    this.lumpy = types.flatMap(({ submodular }, type) => (submodular ? [] : [type]));
    const groups: Group[] = this.lumpy.map((type) => ({
      count: types[type].count,
      options: optionsOf(types[type].curve),
    }));
    const ends: number[] = [];
    for (const { quantity } of this.pool) {
      if (ends.at(-1) !== items) ends.push(Math.min(items, (ends.at(-1) ?? 0) + quantity));
    }
    const filler = new Curve(
      ends,
      this.pool.slice(0, ends.length).map(({ slope }) => slope),
    );
    const options = [
      { weight: 0, value: 0n },
      ...ends.map((weight, index) => ({ weight, value: filler.values[index] })),
    ];
    if (ends.length > 0) groups.push({ count: 1, options, filler });
    this.search = new KnapsackSearch({ groups, capacity: items }, welfareOf(scaled, proposal) ?? -1n);
  }

  *run(): Task {
    this.proved = yield* this.search.run();
  }

  result(): Optimum {
    const { best, relaxation } = this.search;
    const shares = this.search.picks()?.flatMap((pick) => this.sharesOf(pick)) ?? this.proposal;
    if (welfareOf(this.scaled, shares) !== best)
      throw new InternalError("an allocation does not have its stated welfare");
    return {
      lower: unscaled(best, this.scaled),
      upper: unscaled(this.proved ? best : relaxation.bound.floor(), this.scaled),
      shares,
      multiplier: relaxation.multiplier.div(Rational.of(this.scaled.scale)),
    };
  }

  private sharesOf({ group, weight, count }: Pick): Share[] {
    if (group < this.lumpy.length) return [{ type: this.lumpy[group], quantity: weight, count }];
    const totals = new Map<number, number>();
    let left = weight;
    for (const { type, quantity } of this.pool) {
      if (left === 0) break;
      totals.set(type, (totals.get(type) ?? 0) + Math.min(left, quantity));
      left -= Math.min(left, quantity);
    }
    return [...totals].flatMap(([type, total]) => shareEvenly(type, this.scaled.types[type].count, total));
  }
}
