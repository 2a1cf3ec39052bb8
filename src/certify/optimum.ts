import type { Rational } from "../exact/rational.js";
import { refuse } from "../market/fields.js";
import { scaleMarket } from "../market/scaled.js";
import type { Market } from "../market/types.js";
import { type Award, awardsOf } from "../optimum/allocation.js";
import { solveOptimum } from "../optimum/solve.js";
import { Budget, type RunOptions } from "../runtime/budget.js";
import type { EngineName, Interval } from "./verdict.js";

export type OptimumResult = (
  | { readonly verdict: "certified"; readonly exact: true }
  | { readonly verdict: "undecided"; readonly exact: false; readonly bounds: Interval }
) & {
  /** OPT; when undecided, the welfare of the best allocation found. */
  readonly opt: Rational;
  readonly allocation: readonly Award[];
  readonly engines: readonly EngineName[];
};

/** The optimal welfare, and an allocation that has it. */
export async function optimum(market: Market, options: RunOptions = {}): Promise<OptimumResult> {
  if (market.kind !== "known") refuse(market.source, "opt needs known buyers and identical items");
  const { lower, upper, shares, glpk } = await solveOptimum(market, Budget.of(options));
  const engines: EngineName[] = glpk ? ["glpk", "search"] : ["search"];
  const found = { opt: lower, allocation: awardsOf(scaleMarket(market), shares), engines };
  if (lower.eq(upper)) return { verdict: "certified", exact: true, ...found };
  return { verdict: "undecided", exact: false, bounds: { lower, upper }, ...found };
}
