import { readSampling, type SamplingOptions } from "../game/sampling.js";
import { readChoice } from "../market/fields.js";
import { hasPriors, requireKnown, simplest } from "../market/kinds.js";
import { readOrder } from "../market/order.js";
import { itemPricesFor, pricesFor } from "../market/prices.js";
import { priceMarket } from "../market/scaled.js";
import type { Market, Numeric, Order, PricesInput } from "../market/types.js";
import { certifyDistinct, type DistinctCertification } from "../models/distinct.js";
import { type BayesianCertification, certifyBayesian } from "../models/identical.js";
import { solveOptimum } from "../optimum/solve.js";
import type { Budget, RunOptions } from "../runtime/budget.js";
import { ENGINES, type Engine, findWelfare } from "../verdict/engines.js";
import { type KnownCertification, staticOrder, toCertification } from "../verdict/known.js";
import { answer, type Explained, readRatio } from "../verdict/verdict.js";

export interface CertifyOptions extends RunOptions, SamplingOptions {
  /** By default the market's own prices. */
  readonly prices?: PricesInput;
  /** The ratio claimed. Without it the claim is the exact ratio found. */
  readonly ratio?: Numeric;
  /** `"worst"` by default. */
  readonly order?: Order | (string & {});
  readonly engine?: Engine;
  /** Whether to return a certificate too. For static prices, known buyers and identical items. */
  readonly certificate?: boolean;
}

/** A union on `verdict`, and on `kind`, which follows the market's. */
export type Certification = KnownCertification | BayesianCertification | DistinctCertification;

/** Refuses the options that only a market of known buyers and identical items takes. */
export function requireApplicable(market: Market, engine: Engine, { certificate }: CertifyOptions): void {
  if (engine === "z3") requireKnown(market, "--engine z3");
  if (certificate) requireKnown(market, "--certificate");
}

/** What share of the optimal welfare these prices keep when ties, and by default the order, go against them. */
export function certify(market: Market, options: CertifyOptions = {}): Promise<Certification & Explained> {
  return answer(market, options, (budget) => certifyAny(market, options, budget));
}

async function certifyAny(given: Market, options: CertifyOptions, budget: Budget): Promise<Certification> {
  const engine = readChoice(options.engine ?? "auto", "engine", ENGINES);
  const claim = readRatio(options.ratio);
  const market = simplest(given);
  const arrivals = readOrder(options.order, market);
  const request = { arrivals, claim, sampling: readSampling(options, hasPriors(market)), budget };
  requireApplicable(market, engine, options);
  if (market.kind === "bayesian") return certifyBayesian(market, pricesFor(market, options.prices), request);
  if (market.kind === "distinct") return certifyDistinct(market, itemPricesFor(market, options.prices), request);

  const order = staticOrder(arrivals, given);
  const priced = priceMarket(market, pricesFor(market, options.prices));
  const optimum = await solveOptimum(market, budget.share(0.5));
  const goal = claim?.mul(optimum.upper);
  const question = { priced, order, opt: optimum.upper, goal, wantsProof: options.certificate };
  return toCertification(question, await findWelfare(question, engine, budget), optimum, claim);
}
