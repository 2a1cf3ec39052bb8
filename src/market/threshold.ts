import { Rational } from "../exact/rational.js";
import { submodularEnvelope } from "./envelopes.js";
import type { KnownMarket, Valuation } from "./types.js";
import { type Segment, segmentsOf } from "./valuation.js";

/** Section 2's quantities, taken over the buyers' submodular envelopes. */
export interface Threshold {
  /** The multiset V by falling marginal, one entry for each distinct positive value. */
  readonly marginals: readonly Segment[];
  /** The m-th largest marginal. */
  readonly b: Rational;
  /** How many marginals exceed b. */
  readonly mPrime: number;
  /** Half the least gap between two marginals. 0 counts as one, so that b − ε is positive when b is. */
  readonly epsilon: Rational;
}

export function thresholdOf(market: Pick<KnownMarket, "items" | "buyers">): Threshold {
  const all = market.buyers.flatMap(({ valuation, count }) =>
    segmentsOf(submodularEnvelope(valuation)).map(({ quantity, marginal }) => ({
      quantity: quantity * count,
      marginal,
    })),
  );
  const marginals: Segment[] = [];
  for (const { quantity, marginal } of all.sort((x, y) => y.marginal.compare(x.marginal))) {
    const same = marginals.at(-1)?.marginal.eq(marginal) ? marginals.pop() : undefined;
    marginals.push({ quantity: quantity + (same?.quantity ?? 0), marginal });
  }
  let b = Rational.ZERO;
  let mPrime = 0;
  for (const { quantity, marginal } of marginals) {
    if (mPrime + quantity >= market.items) {
      b = marginal;
      break;
    }
    mPrime += quantity;
  }
  const gaps = marginals.map(({ marginal }, index) => marginal.sub(marginals[index + 1]?.marginal ?? 0));
  const delta = gaps.reduce((least, gap) => least.min(gap), gaps[0] ?? Rational.ONE);
  return { marginals, b, mPrime, epsilon: delta.div(2) };
}

/** For a submodular valuation: how many marginals are above a level, and how many are at least that level. */
export function unitsAround(valuation: Valuation, level: Rational): { above: number; atLeast: number } {
  return {
    above: valuation.findLast(({ marginal }) => marginal.gt(level))?.end ?? 0,
    atLeast: valuation.findLast(({ marginal }) => marginal.ge(level))?.end ?? 0,
  };
}

/** OPT of the submodular envelopes, which is the sum of their m largest marginals and bounds OPT from above. */
export function envelopeOptimum(market: Pick<KnownMarket, "items" | "buyers">): Rational {
  const { marginals, b, mPrime } = thresholdOf(market);
  const above = marginals.filter(({ marginal }) => marginal.gt(b));
  return Rational.sum(above.map(({ quantity, marginal }) => marginal.mul(quantity))).add(b.mul(market.items - mPrime));
}
