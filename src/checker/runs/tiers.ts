import { lcm, min } from "../../exact/integers.js";
import type { Rational } from "../../exact/rational.js";
import { afford, type Checking, demand, readFraction, roomFor } from "../core.js";
import type { TierNode } from "../format.js";
import type { Model } from "./model.js";

const MOST_TIERS = 16;
/** The corners held for one tree, each counted by its number of tiers. */
const MOST_HELD = 40_000_000;

/** The range that splits have left for one type's quantity, and those of earlier splits. */
interface Limits {
  readonly type: number;
  readonly least: number;
  readonly most: number;
  readonly earlier?: Limits;
}

interface Corner {
  readonly value: bigint;
  readonly units: readonly bigint[];
}

/** A concave buyer's purchases at which a quantity is a breakpoint or the purchase meets a tier's edge, two at once. */
function cornersOf({ types, cost, items }: Model, full: number, { type, least, most }: Limits): Corner[] {
  const { value } = types[type];
  const edges = [0, ...cost.ends.slice(0, full + 1)];
  const quantities = [0, least, most, ...value.ends];
  const possible = ([start, end]: number[]): boolean => {
    const k = end - start;
    if (start < 0 || k < least || k > most || end > edges[edges.length - 1]) return false;
    const best =
      (k === 0 || value.slope(k) >= cost.slope(end)) && (end === items || value.slope(k + 1) <= cost.slope(end + 1));
    // If the tier `full` does not sell out, she never stopped short of a unit worth more than its price.
    return best && (full === cost.ends.length || value.slope(k + 1) <= cost.slopes[full]);
  };
  return edges
    .flatMap((edge) =>
      [
        ...quantities.map((k) => [edge, edge + k]),
        ...quantities.map((k) => [edge - k, edge]),
        ...edges.map((other) => [edge, other]),
      ].filter(possible),
    )
    .map(([start, end]) => ({
      value: value.at(end - start),
      units: edges
        .slice(1)
        .map((edge, tier) => BigInt(Math.max(0, Math.min(end, edge) - Math.max(start, edges[tier])))),
    }));
}

/** Concave buyers: `trees[full]` bounds the runs in which exactly the first `full` tiers sell out. */
export function* checkTiers(model: Model, trees: readonly (readonly TierNode[])[], target: bigint): Checking {
  const { types, cost, items } = model;
  demand(
    types.every(({ concave }) => concave),
    "the rule needs submodular buyers",
  );
  afford(cost.ends.length <= MOST_TIERS, `the rule takes at most ${MOST_TIERS} tiers`);
  demand(trees.length === cost.ends.length + 1, "there must be one tree for each number of tiers sold out");
  for (const [full, tree] of trees.entries()) {
    const sizes = cost.ends.slice(0, full + 1).map((end, tier) => BigInt(end - (cost.ends[tier - 1] ?? 0)));
    const free: Corner[][] = [];
    let room = roomFor(MOST_HELD, model.largest);
    for (const type of types.keys()) {
      free.push(cornersOf(model, full, { type, least: 0, most: items }));
      room -= free[type].length * (sizes.length + 4);
      afford(room >= 0, "the market is too large to check by tiers");
      yield;
    }
    const open: (Limits | undefined)[] = [undefined];
    for (const [index, node] of tree.entries()) {
      const where = `tree ${full}, node ${index}`;
      demand(open.length > 0, `${where} has no branch to belong to`);
      const earlier = open.pop();
      const latest = new Map<number, Limits>();
      for (let at = earlier; at; at = at.earlier) if (!latest.has(at.type)) latest.set(at.type, at);
      yield;
      if ("split" in node) {
        const { split: type, atMost } = node;
        demand(types[type]?.count === 1, `${where} must split on a type with one buyer`);
        const { least = 0, most = items } = latest.get(type) ?? {};
        open.push(
          { type, least: Math.max(least, atMost + 1), most, earlier },
          { type, least, most: Math.min(most, atMost), earlier },
        );
        continue;
      }
      const corners = [...free];
      for (const limits of latest.values()) {
        corners[limits.type] = cornersOf(model, full, limits);
        yield;
      }
      if (corners.some((own) => own.length === 0)) continue;
      demand(node.multipliers.length === sizes.length, `${where} needs one multiplier for each tier in use`);
      const rates: Rational[] = [];
      let common = 1n;
      for (const text of node.multipliers) {
        const rate = readFraction(text).mul(model.scale);
        rates.push(rate);
        common = lcm(common, rate.denominator);
        yield;
      }
      demand(rates[full]?.ge(0) ?? true, `${where} has a negative multiplier for a tier that need not sell out`);
      const whole = rates.map(({ numerator, denominator }) => numerator * (common / denominator));
      const charge = (units: readonly bigint[]): bigint =>
        units.reduce((sum, count, tier) => sum + whole[tier] * count, 0n);
      let bound = -charge(sizes);
      for (const [type, own] of corners.entries()) {
        bound += BigInt(types[type].count) * own.map(({ value, units }) => value * common + charge(units)).reduce(min);
        if (type % 16 === 15) yield;
      }
      demand(bound > (target - 1n) * common, `${where} does not reach the claimed welfare`);
    }
    demand(open.length === 0, `tree ${full} leaves a branch open`);
  }
}
