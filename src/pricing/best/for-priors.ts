import { tiersInUnits, uniform } from "../../market/prices.js";
import type { BayesianMarket } from "../../market/types.js";
import { bayesianSetting } from "../../models/identical.js";
import { expectedOptimum } from "../../priors/optimum.js";
import { type Request, toExpectation } from "../../verdict/expected.js";
import { rejudge } from "../../verdict/verdict.js";
import type { BestPricing } from "../result.js";
import { gapsOf, probePriors, UniformSearch } from "./uniform.js";

/** The best uniform price in expectation. It lies in a gap between the critical prices of the priors' valuations. */
export async function bestUniformForPriors(
  market: BayesianMarket,
  { arrivals, claim, budget }: Request,
): Promise<BestPricing> {
  const optimum = await expectedOptimum(market, budget.share(0.4));
  const search = new UniformSearch(gapsOf(market), optimum.upper, ({ price }) =>
    probePriors(market, uniform(price, market.items), arrivals, optimum.upper),
  );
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
