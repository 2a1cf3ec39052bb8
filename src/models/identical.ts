import type { Rational } from "../exact/rational.js";
import type { ExpectedOptimum } from "../game/groups.js";
import { refuse } from "../market/fields.js";
import { inUnits, tiersInUnits } from "../market/prices.js";
import { envelopeOptimum } from "../market/threshold.js";
import type { BayesianMarket, Prices } from "../market/types.js";
import { expectedOptimum, searchOptimum } from "../priors/optimum.js";
import { drawnMarket, identicalGame, populationOf } from "../priors/population.js";
import type { Sampler } from "../verdict/estimate.js";
import { certifyGame, type Expectation, type Request, type Setting } from "../verdict/expected.js";

/** One buyer's purchase, averaged over everyone's draws. */
export interface ExpectedPurchase {
  readonly buyer: string;
  readonly quantity: Rational;
  readonly paid: Rational;
  readonly value: Rational;
}

/** The verdict on static prices when buyers have priors. Welfare and OPT are expectations. */
export type BayesianCertification = Expectation<number, ExpectedPurchase> & {
  readonly kind: "bayesian";
  readonly prices: Prices;
};

export function bayesianSampler(market: BayesianMarket): Sampler {
  const population = populationOf(market);
  const { groups } = population;
  // A market in which each buyer is present with all her valuations at once.
  const crowd = groups.map(({ valuations, count }) => valuations.map(() => count));
  return {
    groups,
    ceiling: envelopeOptimum(drawnMarket(population, crowd)),
    *optimum(profile) {
      const { lower, upper } = yield* searchOptimum(drawnMarket(population, profile));
      return lower.eq(upper) ? lower : refuse(market.source, "a sample's OPT is past the search's memory limit");
    },
  };
}

export function bayesianSetting(market: BayesianMarket, optimum: ExpectedOptimum): Setting<number, ExpectedPurchase> {
  const { source, buyers, lot } = market;
  return {
    source,
    optimum,
    left: (sold) => inUnits(market.items - sold, lot),
    taken: (quantity) => inUnits(quantity, lot),
    row: ({ buyer, items, paid, value }) => ({ buyer: buyers[buyer].name, quantity: items.mul(lot ?? 1), paid, value }),
    sampler: () => bayesianSampler(market),
  };
}

export async function certifyBayesian(
  market: BayesianMarket,
  prices: Prices,
  request: Request,
): Promise<BayesianCertification> {
  const optimum = await expectedOptimum(market, request.budget.share(request.sampling ? 0.05 : 0.5));
  const result = await certifyGame(identicalGame(market, prices), bayesianSetting(market, optimum), request);
  return { ...result, kind: "bayesian", prices: tiersInUnits(prices, market.lot) };
}
