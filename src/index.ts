export type { BoundedCertificate } from "./checker/bounded/format.js";
export type { Certificate } from "./checker/format.js";
export type { PricingCertificate } from "./checker/pricing-format.js";
export type { UnitDemandCertificate } from "./checker/unit-demand/check.js";
export { type Export, type ExportOptions, exportProblem } from "./coq/export.js";
export type { Checked } from "./evidence/attest.js";
export { Rational } from "./exact/rational.js";
export type { SamplingOptions } from "./game/sampling.js";
export type { BookReading } from "./io/book/options.js";
export { formatMarket, parseMarket, type ReadOptions, readMarket } from "./io/market.js";
export type { ValuationClass } from "./market/classes.js";
export { InputError, InternalError } from "./market/errors.js";
export { rational } from "./market/fields.js";
export type { Purchase } from "./market/replay.js";
export type { Market, Numeric, Order, Prices, PricesInput } from "./market/types.js";
export type { PlayOptions } from "./models/play.js";
export { type PaperOptions, type PaperResult, paper } from "./paper/catalogue.js";
export { paperMarket } from "./paper/markets.js";
export { type BestOptions, bestPricing } from "./pricing/best/price.js";
export { certifyPolicy, dynamicPolicy, type Policy, type PolicyOptions } from "./pricing/policy.js";
export { recommendPricing } from "./pricing/recommend.js";
export type {
  BestPricing,
  DynamicPricing,
  GamePolicy,
  PolicyState,
  PricingKind,
  Recommendation,
  RecommendedPricing,
  TheoremPricing,
} from "./pricing/result.js";
export { priceByTheorem, type TheoremOptions } from "./pricing/theorems/price.js";
export type { TheoremId } from "./pricing/theorems/table.js";
export type { LargePricing } from "./pricing/unit-demand/best.js";
export { type Certification, type CertifyOptions, certify } from "./questions/certify.js";
export { type CertificateCheck, type CheckOptions, checkCertificate } from "./questions/check.js";
export { type Inspection, inspect, valueOn } from "./questions/inspect.js";
export { type OptimumOptions, type OptimumResult, optimum } from "./questions/optimum.js";
export { type WorstCase, worstCase } from "./questions/worst-case.js";
export { hunt } from "./records/hunt.js";
export type { Hunt, HuntOptions } from "./research/hunt/hunt.js";
export type { LargeHunt, LargeHuntOptions } from "./research/large/hunt.js";
export type { BoundedProof } from "./research/prove/proof.js";
export { type ProveOptions, prove } from "./research/prove/prove.js";
export { type Family, randomMarket, randomPriors } from "./research/testing/generators.js";
export { type PricingRule, type RuleOptions, type RuleTest, testRule } from "./research/testing/test-rule.js";
export type { Progress, RunOptions } from "./runtime/budget.js";
export type { DynamicCertification } from "./verdict/dynamic.js";
export type { Estimate } from "./verdict/estimate.js";
export type {
  BayesianCertification,
  DistinctCertification,
  GameCertification,
  ItemPrices,
  Move,
} from "./verdict/expected.js";
export type { Verdict } from "./verdict/verdict.js";
