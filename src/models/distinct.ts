import { Allocator } from "../distinct/allocation.js";
import { distinctGame } from "../distinct/game.js";
import { distinctOptimum, type SetAward, welfareCeiling } from "../distinct/optimum.js";
import { namesIn, type Tabled, tabulate } from "../distinct/tables.js";
import { Rational } from "../exact/rational.js";
import { hasPriors } from "../market/kinds.js";
import type { DistinctMarket } from "../market/types.js";
import type { Sampler } from "../verdict/estimate.js";
import { certifyGame, type Expectation, type Request, type Setting } from "../verdict/expected.js";

export interface SetPurchase {
  readonly buyer: string;
  /** The items that she takes; with priors, those that she takes with a positive probability. */
  readonly items: readonly string[];
  /** With priors this is an expectation, as `paid` and `value` then are. */
  readonly quantity: number | Rational;
  readonly paid: Rational;
  readonly value: Rational;
}

export type ItemPrices = Readonly<Record<string, Rational>>;

/** The verdict on a price for each of a few items that differ. */
export type DistinctCertification = Expectation<readonly string[], SetPurchase> & {
  readonly kind: "distinct";
  /** Whether the figures are expectations. */
  readonly priors: boolean;
  readonly prices: ItemPrices;
  /** An optimal allocation; empty with priors. */
  readonly allocation: readonly SetAward[];
};

export function distinctSampler(tabled: Tabled): Sampler {
  const allocator = new Allocator(tabled);
  return {
    groups: tabled.groups,
    ceiling: welfareCeiling(tabled),
    *optimum(profile) {
      return Rational.of((yield* allocator.solve(profile)).welfare, tabled.scale);
    },
  };
}

export async function certifyDistinct(
  market: DistinctMarket,
  prices: readonly Rational[],
  request: Request,
): Promise<DistinctCertification> {
  const tabled = tabulate(market);
  const priors = hasPriors(market);
  const optimum = await distinctOptimum(tabled, request.budget.share(request.sampling ? 0.05 : 0.5));
  const setting: Setting<readonly string[], SetPurchase> = {
    source: market.source,
    optimum,
    left: (sold) => namesIn(market, tabled.all ^ sold),
    taken: (set) => namesIn(market, set),
    row: ({ buyer, items, choices, paid, value }) => ({
      buyer: market.buyers[buyer].name,
      items: namesIn(
        market,
        [...choices].reduce((union, set) => union | set),
      ),
      quantity: priors ? items : items.toNumber(),
      paid,
      value,
    }),
    sampler: () => distinctSampler(tabled),
  };
  return {
    ...(await certifyGame(distinctGame(market, prices), setting, request)),
    kind: "distinct",
    priors,
    prices: Object.fromEntries(market.items.map((item, index) => [item, prices[index]])),
    allocation: optimum.allocation,
  };
}
