import { bitLength, ceilDiv, min } from "../../exact/integers.js";
import { Rational } from "../../exact/rational.js";
import type { PricedMarket } from "../../market/scaled.js";
import { type Column, Master } from "../master.js";

/** Multipliers are whole multiples of 2^−32, so rounding them costs under one unit of welfare on any supply. */
const FINE = 32n;
const MOST_ROUNDS = 200;

/** A purchase at a corner of a buyer's best responses, with the items that it takes from each tier. */
export interface Corner {
  readonly quantity: number;
  readonly value: bigint;
  readonly cost: number;
  readonly units: readonly number[];
}

/** What a buyer takes on average in the relaxation. */
export interface Average {
  readonly quantity: number;
  readonly cost: number;
  readonly units: readonly number[];
}

export interface Relaxed {
  readonly lower: bigint;
  readonly multipliers: readonly Rational[];
  readonly averages: readonly Average[];
}

/**
 * Bounds the runs of submodular buyers in which the first `full` tiers sell out and the next does not. Each tier's
 * supply is priced by a multiplier, and each buyer does her own worst: no table of buyers by items is needed.
 */
export class TierRelaxation {
  private readonly sizes: readonly number[];
  /** Values are shifted right by this much to fit floats. */
  private readonly shift: bigint;

  constructor(
    private readonly priced: PricedMarket,
    readonly full: number,
  ) {
    this.sizes = priced.prices.slice(0, full + 1).map(({ quantity }) => quantity);
    const total = priced.types.reduce((sum, { curve, count }) => sum + curve.top * BigInt(count), 1n);
    this.shift = BigInt(Math.max(0, bitLength(total) - 50));
  }

  toFloat(value: bigint): number {
    return Number(value >> this.shift);
  }

  /**
   * A type's purchases of `least` to `most` items. Value and tier usage are linear between the lines where a quantity
   * is a breakpoint or a purchase starts or ends at a tier's edge, so only those lines' crossings matter.
   */
  corners(type: number, least: number, most: number): Corner[] {
    const { ladder, types, items } = this.priced;
    const { curve } = types[type];
    const marginal = (unit: number): bigint => curve.slopes[curve.segmentAfter(unit - 1)] ?? 0n;
    const price = (item: number): bigint => ladder.slopes[ladder.segmentAfter(item - 1)];
    const edges = [0, ...ladder.ends.slice(0, this.sizes.length)];
    const corners = new Map<string, Corner>();
    const consider = (start: number, quantity: number): void => {
      const end = start + quantity;
      if (start < 0 || quantity < least || quantity > most || end > edges[edges.length - 1]) return;
      if (quantity > 0 && marginal(quantity) < price(end)) return;
      if (end < items && marginal(quantity + 1) > price(end + 1)) return;
      // With items left in a tier, nobody stopped short of a unit worth more than its price.
      if (this.full < ladder.ends.length && marginal(quantity + 1) > ladder.slopes[this.full] && quantity < items)
        return;
      const units = this.sizes.map((_, tier) =>
        Math.max(0, Math.min(end, edges[tier + 1]) - Math.max(start, edges[tier])),
      );
      corners.set(units.join(), { quantity, units, value: curve.at(quantity), cost: this.toFloat(curve.at(quantity)) });
    };
    for (const edge of edges) {
      for (const quantity of [0, least, most, ...curve.ends]) {
        consider(edge, quantity);
        consider(edge - quantity, quantity);
      }
      for (const other of edges) consider(edge, other - edge);
    }
    return [...corners.values()];
  }

  /** Column generation finds the multipliers in floats; the bound that they give is then worked out exactly. */
  solve(corners: readonly (readonly Corner[])[], upper: bigint): Relaxed {
    const { sizes, priced } = this;
    if (corners.some((own) => own.length === 0))
      return { lower: upper, multipliers: sizes.map(() => Rational.ZERO), averages: [] };
    const rows = [...sizes.keys()];
    const respond = (rates: readonly number[]): Column<Corner[]> & { bound: number } => {
      const amounts = sizes.map(() => 0);
      let cost = 0;
      const item = corners.map((own, type) => {
        let [best, least] = [own[0], Infinity];
        for (const corner of own) {
          let charged = corner.cost;
          for (let tier = 0; tier < rates.length; tier++) charged += rates[tier] * corner.units[tier];
          if (charged < least) [best, least] = [corner, charged];
        }
        cost += best.cost * priced.types[type].count;
        for (const tier of rows) amounts[tier] += best.units[tier] * priced.types[type].count;
        return best;
      });
      return {
        item,
        cost,
        rows,
        amounts,
        bound: rows.reduce((sum, tier) => sum + rates[tier] * (amounts[tier] - sizes[tier]), cost),
      };
    };

    const steepest = this.toFloat(upper) + 1;
    const lows = rows.map((tier) => (tier === this.full ? 0 : -steepest));
    const highs = rows.map(() => steepest);
    let rates = rows.map(() => 0);
    const first = respond(rates);
    const master = new Master(sizes, first, 1 + steepest * 1e-6);
    for (let [round, best] = [0, first.bound]; round < MOST_ROUNDS && best < steepest; round++) {
      master.solve(lows, highs);
      const trial = rows.map((tier) => Math.max(lows[tier], master.multiplier(tier)));
      const column = respond(trial);
      if (column.bound > best) [best, rates] = [column.bound, trial];
      if (!(master.value() - best > 0.01 + steepest * 1e-12)) break;
      master.add(column);
    }

    const fine = rates.map((rate) => BigInt(Math.round(rate * 2 ** Number(FINE))) << this.shift);
    let bound = rows.reduce((sum, tier) => sum - fine[tier] * BigInt(sizes[tier]), 0n);
    corners.forEach((own, type) => {
      const charged = own.map(({ value, units }) =>
        units.reduce((sum, count, tier) => (count ? sum + fine[tier] * BigInt(count) : sum), value << FINE),
      );
      bound += charged.reduce(min) * BigInt(priced.types[type].count);
    });
    const mix = master.mix();
    const mean = (type: number, of: (corner: Corner) => number): number =>
      mix.reduce((sum, { item, weight }) => sum + weight * of(item[type]), 0);
    return {
      lower: ceilDiv(bound, 1n << FINE),
      multipliers: fine.map((rate) => Rational.of(rate, priced.scale << FINE)),
      averages: corners.map((_, type) => ({
        quantity: mean(type, ({ quantity }) => quantity),
        cost: mean(type, ({ cost }) => cost),
        units: rows.map((tier) => mean(type, ({ units }) => units[tier])),
      })),
    };
  }
}
