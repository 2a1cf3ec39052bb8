import { identicalGame } from "../bayes/identical.js";
import { expectedOptimum } from "../bayes/optimum.js";
import { ExpectationSearch } from "../bayes/search.js";
import { bayesianSetting } from "../certify/bayesian.js";
import { type Request, toExpectation } from "../certify/expected.js";
import { rejudge } from "../certify/verdict.js";
import { tiersInUnits, uniform } from "../market/prices.js";
import { priceGaps } from "../market/slopes.js";
import type { BayesianMarket } from "../market/types.js";
import { UniformSearch } from "./best-uniform.js";
import type { BestPricing } from "./result.js";

/** The best uniform price in expectation. It lies in a gap between the critical prices of the priors' valuations. */
export async function bestUniformForPriors(
  market: BayesianMarket,
  { arrivals, claim, budget }: Request,
): Promise<BestPricing> {
  const optimum = await expectedOptimum(market, budget.share(0.4));
  const valuations = market.buyers.flatMap(({ prior }) => prior.map(({ valuation }) => valuation));
  const search = new UniformSearch(priceGaps(valuations, market.lot), optimum.upper, ({ price }) => {
    const prices = uniform(price, market.items);
    const expectation = new ExpectationSearch(identicalGame(market, prices), arrivals, optimum.upper);
    return { task: expectation.run(), welfare: () => expectation.welfare, trial: () => ({ prices, expectation }) };
  });
  await budget.run(search.run(), () => ({ stage: "best uniform price", ...search.welfare }));
  const { prices, expectation } = search.best;
  const result = toExpectation(expectation, bayesianSetting(market, optimum), undefined);
  return {
    ...rejudge(result, search.welfare, result.optBounds ?? optimum, claim),
    kind: "bayesian",
    prices: tiersInUnits(prices, market.lot),
    best: "uniform",
  };
}
