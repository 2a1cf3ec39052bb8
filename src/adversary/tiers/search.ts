import type { TierNode } from "../../checker/format.js";
import { min } from "../../exact/integers.js";
import type { Rational } from "../../exact/rational.js";
import type { PricedMarket } from "../../market/scaled.js";
import type { Task } from "../../runtime/task.js";
import { type Bounds, everyone, simulate } from "../bounds.js";
import { type Average, type Corner, TierRelaxation } from "./relaxation.js";

const MOST_TIERS = 16;
const MOST_NODES = 60_000;
/** Each type keeps its corners for every tier, at about half a kilobyte a tier. */
const MOST_CORNER_SETS = 1_000_000;
const TYPES_PER_STEP = 10_000;

export function isTieredSubmodular({ prices, types }: PricedMarket): boolean {
  return prices.length <= MOST_TIERS && types.every(({ submodular }) => submodular);
}

/** The runs in which some buyers' quantities are held to ranges: those of `limit` and of the node's ancestors. */
interface Node {
  readonly relaxation: TierRelaxation;
  readonly roots: readonly (readonly Corner[])[];
  readonly parent?: Node;
  readonly limit?: { readonly type: number; readonly least: number; readonly most: number; readonly corners: Corner[] };
  readonly lower: bigint;
  readonly multipliers: readonly Rational[];
  readonly split?: { readonly split: number; readonly atMost: number };
  children?: readonly Node[];
}

/**
 * Branch and bound on buyers' quantities, for a few tiers on a supply of any size. The relaxation does not know that
 * only one buyer can straddle each tier's edge, so the search may end with a small gap left.
 */
export function* searchTiers(priced: PricedMarket, bounds: Bounds): Task {
  if (priced.types.length * (priced.prices.length + 1) > MOST_CORNER_SETS) return;
  const trees: Node[] = [];
  for (let full = 0; full <= priced.prices.length; full++) {
    const relaxation = new TierRelaxation(priced, full);
    const roots: Corner[][] = [];
    while (roots.length < priced.types.length) {
      if (roots.push(relaxation.corners(roots.length, 0, priced.items)) % TYPES_PER_STEP === 0) yield;
    }
    trees.push(solve(priced, bounds, { relaxation, roots }));
    yield;
  }
  // By falling bound, so that the weakest is last.
  const open = trees.toSorted((a, b) => Number(b.lower - a.lower));
  let stuck = bounds.upper;
  const publish = (): void => {
    const lower = min(min(stuck, bounds.upper), open.at(-1)?.lower ?? stuck);
    bounds.raise(lower, { rule: "tiers", trees: trees.map(flatten) }, "branch and bound on tiers and quantities");
  };
  for (let [nodes, published] = [0, 0]; nodes * (100 + priced.types.length) < 200 * MOST_NODES; nodes++) {
    if (nodes >= published * 1.1) {
      publish();
      published = nodes;
    }
    const node = open.at(-1);
    if (!node || node.lower >= bounds.upper) break;
    open.pop();
    if (!node.split) stuck = min(stuck, node.lower);
    else node.children = childrenOf(priced, bounds, node, node.split);
    for (const child of node.children ?? []) {
      if (child.lower < bounds.upper) open.splice(open.findLastIndex(({ lower }) => lower > child.lower) + 1, 0, child);
    }
    yield;
  }
  publish();
}

function childrenOf(
  priced: PricedMarket,
  bounds: Bounds,
  parent: Node,
  { split: type, atMost }: NonNullable<Node["split"]>,
): Node[] {
  let holder: Node | undefined = parent;
  while (holder && holder.limit?.type !== type) holder = holder.parent;
  const { relaxation, roots } = parent;
  return [
    [holder?.limit?.least ?? 0, atMost],
    [atMost + 1, holder?.limit?.most ?? priced.items],
  ].map(([least, most]) =>
    solve(priced, bounds, {
      relaxation,
      roots,
      parent,
      limit: { type, least, most, corners: relaxation.corners(type, least, most) },
    }),
  );
}

function solve(
  priced: PricedMarket,
  bounds: Bounds,
  draft: Pick<Node, "relaxation" | "roots" | "parent" | "limit">,
): Node {
  const { relaxation, roots } = draft;
  const corners = [...roots];
  for (let at: typeof draft | undefined = draft; at; at = at.parent) {
    if (at.limit && corners[at.limit.type] === roots[at.limit.type]) corners[at.limit.type] = at.limit.corners;
  }
  const { lower, multipliers, averages } = relaxation.solve(corners, bounds.upper);
  if (lower >= bounds.upper) return { ...draft, lower, multipliers };
  tryOrder(priced, bounds, averages);

  // A mix of two quantities is worth less than their mean quantity. Split the buyer for whom that matters most.
  let split: Node["split"];
  let widest = 1e-3;
  averages.forEach(({ quantity, cost }, type) => {
    const atMost = Math.floor(quantity + 1e-4);
    const gap = relaxation.toFloat(priced.types[type].curve.at(Math.ceil(quantity - 1e-4))) - cost;
    const divides =
      corners[type].some((it) => it.quantity <= atMost) && corners[type].some((it) => it.quantity > atMost);
    if (priced.types[type].count === 1 && gap > widest && divides) [split, widest] = [{ split: type, atMost }, gap];
  });
  return { ...draft, lower, multipliers, split };
}

/** Lines buyers up by the tier that the relaxation puts them in. One who is cut short comes last in her tier. */
function tryOrder(priced: PricedMarket, bounds: Bounds, averages: readonly Average[]): void {
  const places = averages.map(({ quantity, units }, type) => {
    const tier = units.findIndex((count) => count > 0.01);
    if (tier < 0) return Number.MAX_SAFE_INTEGER;
    const { ends, slopes } = priced.types[type].curve;
    const wanted = ends[slopes.findLastIndex((slope) => slope >= priced.ladder.slopes[tier])] ?? 0;
    return tier + (quantity - units[tier] > 0.01 ? 0.6 : quantity < wanted - 0.01 ? 0.5 : 0);
  });
  const order = everyone(
    priced,
    [...places.keys()].sort((a, b) => places[a] - places[b]),
  );
  for (const ties of ["most", "least"] as const) bounds.offer(simulate(priced, order, ties));
}

function flatten(root: Node): TierNode[] {
  const nodes: TierNode[] = [];
  for (let stack = [root], node = stack.pop(); node; node = stack.pop()) {
    nodes.push(node.children && node.split ? node.split : { multipliers: node.multipliers.map(String) });
    stack.push(...(node.children ?? []).toReversed());
  }
  return nodes;
}
