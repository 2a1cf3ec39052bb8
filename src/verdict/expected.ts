import type { Rational } from "../exact/rational.js";
import type { Game } from "../game/game.js";
import type { ExpectedOptimum } from "../game/groups.js";
import { replayStrategy, type Seated } from "../game/replay.js";
import type { Sampling } from "../game/sampling.js";
import { ExpectationSearch } from "../game/search.js";
import { InternalError } from "../market/errors.js";
import { type Arrivals, namesOf } from "../market/order.js";
import type { Order } from "../market/types.js";
import type { Budget } from "../runtime/budget.js";
import { atMost, until } from "../runtime/task.js";
import { type Estimate, estimateWelfare, onlyEstimated, type Sampler } from "./estimate.js";
import { type EngineName, type Figures, type Judgement, judge } from "./verdict.js";

/** Once a claim is settled, the search has this long in all to find the exact figure too. */
const PATIENCE_SECONDS = 2;
/** Before sampling, the search for a bad order gets a fixed effort, so that a seed repeats on every machine. */
const YIELDS_BEFORE_SAMPLING = 1000;

/** The adversary's move at a point that the play can reach. `Items` is a quantity, or a list of items that differ. */
export interface Move<Items> {
  /** In a fixed order, her place in it, from 1. */
  readonly turn?: number;
  /** Against the adaptive adversary, who has yet to come. */
  readonly buyersLeft?: readonly string[];
  readonly itemsLeft: Items;
  readonly buyer: string;
  /** What she takes, for each valuation of her prior that has a positive probability. */
  readonly takes: readonly Items[];
}

export type Expectation<Items, Row> = Judgement &
  Figures & {
    readonly order: Order;
    /** Each buyer's expected purchase, in arrival order; against the adaptive adversary, in the market's order. */
    readonly witness: readonly Row[];
    /** Every move in which the adversary has a choice of arrival or tie. */
    readonly strategy: readonly Move<Items>[];
    readonly engines: readonly EngineName[];
    readonly method: string;
    /** Present when samples were asked for. */
    readonly estimate?: Estimate;
  };

/** What the two kinds of market add to a game. */
export interface Setting<Items, Row> {
  readonly source: string;
  readonly optimum: ExpectedOptimum;
  readonly left: (sold: number) => Items;
  readonly taken: (choice: number) => Items;
  readonly row: (seated: Seated) => Row;
  readonly sampler: () => Sampler;
}

export interface Request {
  readonly arrivals: Arrivals;
  readonly claim?: Rational;
  readonly sampling?: Sampling;
  readonly budget: Budget;
}

/** Searches for the expected welfare, or samples it, and judges the claim. */
export async function certifyGame<Items, Row>(
  game: Game,
  setting: Setting<Items, Row>,
  { arrivals, claim, sampling, budget }: Request,
): Promise<Expectation<Items, Row>> {
  const { optimum } = setting;
  const search = new ExpectationSearch(game, arrivals, optimum.upper);
  const status = (): { stage: string } => ({ stage: "expected welfare", ...search.welfare });
  if (sampling) {
    await budget.share(0.4).run(atMost(search.run(), YIELDS_BEFORE_SAMPLING), status);
    const estimate = await estimateWelfare(search, setting.sampler(), sampling, budget);
    return onlyEstimated(toExpectation(search, setting, claim), search.welfare, claim, estimate);
  }
  const patience = budget.slice(PATIENCE_SECONDS);
  const settled = (): boolean => patience.spent && judge(search.welfare, optimum, claim).verdict !== "undecided";
  await budget.run(until(search.run(), settled), status);
  return toExpectation(search, setting, claim);
}

/** Replays the strategy found from the model's definition, and judges the claim. */
export function toExpectation<Items, Row>(
  { game, order, strategy, welfare, method }: ExpectationSearch,
  { source, optimum, left, taken, row }: Setting<Items, Row>,
  claim: Rational | undefined,
): Expectation<Items, Row> {
  const played = strategy?.welfare ?? welfare.lower;
  if (played.gt(optimum.upper)) throw new InternalError("the expected welfare is above the expected optimum");
  const { seated = [], decisions = [] } = strategy ? replayStrategy(strategy) : {};
  const name = (seat: number): string => game.buyers[seated[seat].buyer].name;
  const waiting = strategy?.schedule.waiting;
  return {
    ...judge(welfare, { lower: optimum.lower.max(played), upper: optimum.upper }, claim),
    order: namesOf(order, { source, buyers: game.buyers }),
    witness: seated.map(row),
    strategy: decisions.map(({ stage, sold, seat, choices }) => ({
      ...(waiting ? { buyersLeft: waiting(stage).map(name) } : { turn: stage + 1 }),
      itemsLeft: left(sold),
      buyer: name(seat),
      takes: choices.map(taken),
    })),
    engines: optimum.glpk ? ["glpk", "search"] : ["search"],
    method,
  };
}
