import { type Attested, attested, type EvidenceOptions } from "../../evidence/attest.js";
import { readChoice, refuse } from "../../market/fields.js";
import type { Market, Numeric } from "../../market/types.js";
import { modelOf } from "../../models/of.js";
import { asRuns, type PlayOptions, readPlay } from "../../models/play.js";
import { solveOptimum } from "../../optimum/solve.js";
import type { RunOptions } from "../../runtime/budget.js";
import { readRatio } from "../../verdict/verdict.js";
import { type BestPricing, PRICING_KINDS, type PricingKind } from "../result.js";
import { FOR_GAMES } from "./for-games.js";
import { FOR_RUNS } from "./for-runs.js";

export interface BestOptions extends RunOptions, PlayOptions, EvidenceOptions {
  readonly ratio?: Numeric;
}

/** The best pricing of a kind, with a proof that none does better. A `ratio` is refuted when none reaches it. */
export function bestPricing(
  market: Market,
  kind: PricingKind,
  options: BestOptions = {},
): Promise<Attested<BestPricing>> {
  return attested(market, options, async (budget) => {
    const best = readChoice(kind, "best", PRICING_KINDS);
    const claim = readRatio(options.ratio);
    const model = modelOf(market);
    const play = readPlay(model, options);
    if (best !== "uniform" && play.ties !== "worst") {
      refuse(
        "ties",
        `is for given prices and --best uniform; the proof that no ${best} pricing does better needs the adversary's ties`,
      );
    }
    const runs = asRuns(model, play);
    if (runs)
      return FOR_RUNS[best]({ ...runs, optimum: await solveOptimum(runs.market, budget.share(0.4)), claim, budget });
    return FOR_GAMES[best]({ setting: model, play, optimum: await model.optimum(budget.share(0.4)), claim, budget });
  });
}
