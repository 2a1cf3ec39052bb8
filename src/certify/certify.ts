import { readChoice, refuse } from "../market/fields.js";
import { readOrder } from "../market/order.js";
import { pricesFor } from "../market/prices.js";
import { priceMarket } from "../market/scaled.js";
import type { Market, Numeric, Order, PricesInput } from "../market/types.js";
import { solveOptimum } from "../optimum/solve.js";
import { Budget, type RunOptions } from "../runtime/budget.js";
import { ENGINES, type Engine, findWelfare } from "./engines.js";
import { type KnownCertification, staticOrder, toCertification } from "./known.js";
import { readRatio } from "./verdict.js";

export interface CertifyOptions extends RunOptions {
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

export type Certification = KnownCertification;

/** What share of the optimal welfare these prices keep when ties, and by default the order, go against them. */
export async function certify(market: Market, options: CertifyOptions = {}): Promise<Certification> {
  const budget = Budget.of(options);
  const engine = readChoice(options.engine ?? "auto", "engine", ENGINES);
  const claim = readRatio(options.ratio);
  const arrivals = readOrder(options.order, market);
  if (market.kind !== "known") refuse(market.source, "certify needs known buyers and identical items");
  const order = staticOrder(arrivals, market);
  const priced = priceMarket(market, pricesFor(market, options.prices));
  const optimum = await solveOptimum(market, budget.share(0.5));
  const question = {
    priced,
    order,
    opt: optimum.upper,
    goal: claim?.mul(optimum.upper),
    wantsProof: options.certificate,
  };
  return toCertification(question, await findWelfare(question, engine, budget), optimum, claim);
}
