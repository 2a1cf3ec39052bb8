import type { Rational } from "../exact/rational.js";
import type { Order, Prices } from "../market/types.js";
import type { ItemPrices } from "../models/distinct.js";
import type { BayesianCertification } from "../models/identical.js";
import type { Certification } from "../questions/certify.js";
import type { DynamicCertification } from "../verdict/dynamic.js";
import type { KnownCertification } from "../verdict/known.js";
import type { Interval } from "../verdict/verdict.js";
import type { Policy } from "./policy.js";

/** One of a theorem's pricings, with its worst case. */
export interface CandidateResult {
  readonly theorem: string;
  readonly label: string;
  readonly prices: Prices | ItemPrices;
  readonly order: Order;
  readonly welfare: Rational;
  readonly ratio: Rational;
  readonly exact: boolean;
  readonly bounds?: Interval;
  readonly chosen: boolean;
}

export type DynamicPricing = DynamicCertification & {
  readonly policy: Policy<Prices>;
  /** The policy's prices in each state that it can reach, where these were searched for. */
  readonly states?: readonly { readonly buyers: readonly string[]; readonly items: number; readonly prices: Prices }[];
};

/** The best candidate, certified as `certify` would. */
export type TheoremPricing = (Certification | DynamicPricing) & {
  readonly theorem: string;
  /** For Theorem 8.3, the least c for which every valuation is c-close to XOS. */
  readonly closeness?: Rational;
  readonly candidates: readonly CandidateResult[];
};

export const PRICING_KINDS = ["uniform", "static", "dynamic"] as const;
export type PricingKind = (typeof PRICING_KINDS)[number];

/** The opening of a run, after which welfare is at most `welfare` whatever follows. */
export interface Defeat {
  readonly run: readonly { readonly buyer: string; readonly quantity: number }[];
  readonly welfare: Rational;
  /** For uniform prices, the closed range in which this run can happen. */
  readonly prices?: { readonly from: Rational; readonly to?: Rational };
}

/** Here `exact` means proved best. Otherwise `bounds.upper` is what no pricing of the kind can beat. */
export type BestPricing = (KnownCertification | BayesianCertification | DynamicPricing) & {
  readonly best: PricingKind;
  /** Present when a ratio is refuted: every pricing of the kind allows one of these. */
  readonly defeats?: readonly Defeat[];
};
