import { distinctOptimum, type SetAward } from "../distinct/optimum.js";
import { tabulate } from "../distinct/tables.js";
import type { Rational } from "../exact/rational.js";
import { readSampling, type SamplingOptions } from "../game/sampling.js";
import { hasPriors, simplest } from "../market/kinds.js";
import { scaleMarket } from "../market/scaled.js";
import type { Market } from "../market/types.js";
import { distinctSampler } from "../models/distinct.js";
import { bayesianSampler } from "../models/identical.js";
import { type Award, awardsOf } from "../optimum/allocation.js";
import { solveOptimum } from "../optimum/solve.js";
import { expectedOptimum } from "../priors/optimum.js";
import type { Budget, RunOptions } from "../runtime/budget.js";
import { estimateOptimum, type OptimumEstimate } from "../verdict/estimate.js";
import { answer, type EngineName, type Explained, type Interval } from "../verdict/verdict.js";

export type OptimumResult = (
  | { readonly verdict: "certified"; readonly exact: true }
  | {
      readonly verdict: "undecided";
      readonly exact: false;
      readonly bounds: Interval;
      readonly estimate?: OptimumEstimate;
    }
) & {
  /** OPT, or with priors its expectation. When undecided, the proved lower bound. */
  readonly opt: Rational;
  readonly priors: boolean;
  /** The buyers who get something; empty with priors. */
  readonly allocation: readonly (Award | SetAward)[];
  readonly engines: readonly EngineName[];
};

export type OptimumOptions = RunOptions & SamplingOptions;

async function solve(
  market: Market,
  budget: Budget,
): Promise<Interval & Pick<OptimumResult, "allocation"> & { glpk: boolean }> {
  if (market.kind === "distinct") return distinctOptimum(tabulate(market), budget);
  if (market.kind === "bayesian") return { ...(await expectedOptimum(market, budget)), allocation: [] };
  const solved = await solveOptimum(market, budget);
  return { ...solved, allocation: awardsOf(scaleMarket(market), solved.shares) };
}

/** The optimal welfare, and an allocation that has it. */
export function optimum(market: Market, options: OptimumOptions = {}): Promise<OptimumResult & Explained> {
  return answer(market, options, (budget) => findOptimum(market, options, budget));
}

async function findOptimum(given: Market, options: OptimumOptions, budget: Budget): Promise<OptimumResult> {
  const market = simplest(given);
  const priors = hasPriors(market);
  const sampling = readSampling(options, priors);
  const { lower, upper, allocation, glpk } = await solve(market, sampling ? budget.share(0.05) : budget);
  const engines: EngineName[] = glpk ? ["glpk", "search"] : ["search"];
  const found = { opt: lower, priors, allocation, engines };
  const open = { verdict: "undecided", exact: false, bounds: { lower, upper }, ...found } as const;
  if (sampling && market.kind !== "known") {
    const sampler = market.kind === "distinct" ? distinctSampler(tabulate(market)) : bayesianSampler(market);
    return { ...open, estimate: await estimateOptimum(sampler, sampling, budget) };
  }
  return lower.eq(upper) ? { verdict: "certified", exact: true, ...found } : open;
}
