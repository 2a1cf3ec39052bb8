// The part of the library that needs no solver and no file system. The "browser" field of package.json gives bundlers
// a twin for each of the three modules below it that use Node.

import type { Attested } from "./evidence/attest.js";
import type { Market } from "./market/types.js";
import { type BestOptions, bestPricing } from "./pricing/best/price.js";
import type { BestPricing, TheoremPricing } from "./pricing/result.js";
import { priceByTheorem as byTheorem, type TheoremOptions } from "./pricing/theorems/price.js";
import type { TheoremId } from "./pricing/theorems/table.js";
import { type Certification, type CertifyOptions, certify as certifyWith } from "./questions/certify.js";

export { Rational } from "./exact/rational.js";
export { formatCertificate, parseCertificate } from "./io/certificate-text.js";
export { formatMarket, parseMarket, type ReadOptions, readMarketBytes as readMarket } from "./io/parse.js";
export { InputError, InternalError } from "./market/errors.js";
export { rational } from "./market/fields.js";
export type { Market, Numeric, Order, Prices, PricesInput } from "./market/types.js";
export { paperMarket } from "./paper/markets.js";
export { certifyPolicy, dynamicPolicy, type Policy } from "./pricing/policy.js";
export { type CertificateCheck, checkCertificate } from "./questions/check.js";
export { inspect, valueOn } from "./questions/inspect.js";
export { optimum } from "./questions/optimum.js";
export { worstCase } from "./questions/worst-case.js";
export type { Progress, RunOptions } from "./runtime/budget.js";
export type { BestPricing, Certification, TheoremId, TheoremPricing };

/** What share of the optimal welfare these prices keep, by the exact search and the checker. */
export function certify(
  market: Market,
  options: Omit<CertifyOptions, "engine"> = {},
): Promise<Attested<Certification>> {
  return certifyWith(market, { ...options, engine: "search" });
}

/** A theorem's prices for this market, certified against its guarantee. */
export function priceByTheorem(
  market: Market,
  theorem: TheoremId,
  options: Omit<TheoremOptions, "engine"> = {},
): Promise<Attested<TheoremPricing>> {
  return byTheorem(market, theorem, { ...options, engine: "search" });
}

/** The best uniform price, with a proof that none does better. */
export function bestUniformPrice(
  market: Market,
  options: Omit<BestOptions, "large"> = {},
): Promise<Attested<BestPricing>> {
  return bestPricing(market, "uniform", options);
}
