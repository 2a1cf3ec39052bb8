import { turnsOf } from "../adversary/bounds.js";
import type { Rational } from "../exact/rational.js";
import { refuse } from "../market/fields.js";
import { type Arrivals, namesOf } from "../market/order.js";
import { tiersInUnits } from "../market/prices.js";
import { type Purchase, replay } from "../market/replay.js";
import { unscaled } from "../market/scaled.js";
import type { KnownMarket, Order, Prices } from "../market/types.js";
import { type Award, awardsOf } from "../optimum/allocation.js";
import type { SolvedOptimum } from "../optimum/solve.js";
import type { Finding, Question, StaticOrder } from "./engines.js";
import { type EngineName, type Figures, type Judgement, judge } from "./verdict.js";

/** The verdict on static prices in a market of known buyers and identical items. */
export type KnownCertification = Judgement &
  Figures & {
    readonly kind: "known";
    readonly prices: Prices;
    readonly order: Order;
    /** The worst run found, in arrival order. With the best order, it arrives in that order. */
    readonly witness: readonly Purchase[];
    /** An optimal allocation: the buyers who get something. */
    readonly allocation: readonly Award[];
    readonly engines: readonly EngineName[];
    /** How the lower bound on welfare was proved, in words. */
    readonly method: string;
  };

export function staticOrder(arrivals: Arrivals, market: KnownMarket): StaticOrder {
  if (arrivals !== "adaptive") return arrivals;
  return refuse("order", `adaptive is for markets with priors; ${market.source} has none, so use worst`);
}

/** Replays the run from the model's definition, and judges the claim. */
export function toCertification(
  { priced, order }: Question,
  finding: Finding,
  optimum: SolvedOptimum,
  claim: Rational | undefined,
): KnownCertification {
  const { market, prices } = priced;
  const turns = turnsOf(priced, finding.run, typeof order === "string" ? undefined : order);
  const welfare = { lower: unscaled(finding.lower, priced), upper: unscaled(finding.upper, priced) };
  return {
    ...judge(welfare, optimum, claim),
    kind: "known",
    prices: tiersInUnits(prices, market.lot),
    order: namesOf(order, market),
    witness: replay(market, prices, turns, unscaled(finding.run.welfare, priced)),
    allocation: awardsOf(priced, optimum.shares),
    engines: optimum.glpk ? ["glpk", ...finding.engines] : finding.engines,
    method: finding.method,
  };
}
