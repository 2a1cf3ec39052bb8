import { Rational } from "../../exact/rational.js";
import { InternalError } from "../../market/errors.js";
import { refuse } from "../../market/fields.js";
import { uniform } from "../../market/prices.js";
import { bestQuantities } from "../../market/replay.js";
import { type ScaledMarket, scaleMarket } from "../../market/scaled.js";
import { priceGaps } from "../../market/slopes.js";
import type { KnownMarket, Prices } from "../../market/types.js";
import { type Point, valueAt } from "../../market/valuation.js";
import { memberQueue, type Share } from "../../optimum/allocation.js";
import type { Budget } from "../../runtime/budget.js";
import { finish, type Task } from "../../runtime/task.js";
import { and, assert, or } from "../../solvers/smt.js";
import { Z3Session } from "../../solvers/z3.js";
import type { Repricing } from "../../verdict/dynamic.js";
import { twoTiers } from "../theorems/theorem.js";
import { declareLadder, MOST_LADDER_ITEMS, menuOf, readLadder, weaklyPrefers } from "./costs.js";
import type { Opening } from "./openings.js";
import { simplify } from "./simplify.js";

const STAGE = "best dynamic prices";
const MOST_STATES = 500_000;
const MOST_BUYERS = 500;

/** For each type that may come next, each quantity with the welfare from here on if she takes it. */
type Payoffs = readonly {
  readonly type: number;
  readonly choices: readonly (Point & { readonly payoff: Rational })[];
}[];

interface Solution {
  readonly welfare: Rational;
  readonly payoffs: Payoffs;
  prices: Prices;
  simplified?: boolean;
}

/** The best dynamic prices in the worst order: backward induction, with Z3 choosing the prices in each state. */
export class DynamicSearch {
  askedZ3 = false;
  private readonly scaled: ScaledMarket;
  private readonly solutions = new Map<string, Solution>();
  private readonly everyone: readonly number[];
  private menus: Point[][] = [];
  private simplePrices: Rational[] = [];

  constructor(private readonly market: KnownMarket) {
    this.scaled = scaleMarket(market);
    this.everyone = this.scaled.types.map(({ count }) => count);
  }

  /** The welfare that the best policy guarantees, or undefined if time or memory ran out. */
  async run(budget: Budget): Promise<Rational | undefined> {
    const { items, types } = this.scaled;
    if (items > MOST_LADDER_ITEMS || this.everyone.reduce((sum, count) => sum + count) > MOST_BUYERS) return undefined;
    this.menus = types.map(({ valuation }) => menuOf(valuation));
    this.simplePrices = priceGaps(types.map(({ valuation }) => valuation)).map(({ price }) => price);
    return this.solve(this.everyone, items, new Z3Session(declareLadder(items)), budget);
  }

  readonly reprice: Repricing = (left, items) => {
    const counts = this.scaled.types.map(({ members }) => members.reduce((sum, buyer) => sum + left[buyer], 0));
    const solution =
      this.solutions.get(`${items}:${counts}`) ?? refuse("policy", "no run reaches these buyers and items");
    if (!solution.simplified && solution.prices.length > 1) {
      const { payoffs, welfare } = solution;
      const guaranteed = (prices: Prices): Rational => this.guaranteed(payoffs, prices);
      const keeps = function* (prices: Prices): Task<boolean> {
        yield;
        return guaranteed(prices).ge(welfare);
      };
      const ties = (prices: Prices): number => this.responses(payoffs, prices).length;
      finish(
        simplify(solution.prices, { keeps, ties }, (prices) => {
          solution.prices = prices;
        }),
      );
      solution.simplified = true;
    }
    return solution.prices;
  };

  /** First moves after which even the best repricing gives no more than the best welfare. Any prices allow one. */
  defeats(): Opening[] {
    const { payoffs = [], welfare = Rational.ZERO } = this.solutions.get(`${this.market.items}:${this.everyone}`) ?? {};
    return payoffs.flatMap(({ type, choices }) =>
      choices
        .filter(({ payoff }) => payoff.le(welfare))
        .map(({ quantity, payoff }) => ({ moves: [{ type, quantity }], welfare: payoff })),
    );
  }

  private async solve(
    left: readonly number[],
    items: number,
    session: Z3Session,
    budget: Budget,
  ): Promise<Rational | undefined> {
    if (items === 0 || left.every((count) => count === 0)) return Rational.ZERO;
    const known = this.solutions.get(`${items}:${left}`);
    if (known) return known.welfare;
    if (this.solutions.size > MOST_STATES || !(await budget.pause(() => ({ stage: STAGE })))) return undefined;

    const payoffs: Payoffs[number][] = [];
    for (const [type, count] of left.entries()) {
      const choices = [];
      for (const point of count > 0 ? this.menus[type].filter(({ quantity }) => quantity <= items) : []) {
        const future = await this.solve(left.with(type, count - 1), items - point.quantity, session, budget);
        if (!future) return undefined;
        choices.push({ ...point, payoff: point.value.add(future) });
      }
      if (count > 0) payoffs.push({ type, choices });
    }
    let best = this.simplePrices
      .map((price) => uniform(price, items))
      .map((prices) => ({ prices, welfare: this.guaranteed(payoffs, prices) }))
      .reduce((most, it) => (it.welfare.gt(most.welfare) ? it : most));
    while (payoffs.every(({ choices }) => choices.some(({ payoff }) => payoff.gt(best.welfare)))) {
      // Each quantity that gives no more than the best so far must be strictly beaten by one that does.
      const clauses = payoffs.flatMap(({ choices }) => {
        const good = choices.filter(({ payoff }) => payoff.gt(best.welfare));
        return choices
          .filter((it) => !good.includes(it))
          .map((bad) => or(good.map((it) => `(not ${weaklyPrefers(0, bad, it)})`)));
      });
      const answer = await session.check(budget, STAGE, assert(and(clauses)));
      if (answer.status === "unknown") return undefined;
      this.askedZ3 = true;
      if (answer.status !== "sat") break;
      const prices = readLadder(answer.model, items);
      const welfare = this.guaranteed(payoffs, prices);
      if (welfare.le(best.welfare)) throw new InternalError("Z3 chose prices that do not do what it was asked");
      best = { prices, welfare };
    }
    this.solutions.set(`${items}:${left}`, { ...best, payoffs });
    return best.welfare;
  }

  /** The payoff of every best response of every buyer who may come next. */
  private responses(payoffs: Payoffs, prices: Prices): Rational[] {
    return payoffs.flatMap(({ type, choices }) => {
      const ranges = bestQuantities(this.scaled.types[type].valuation, prices, 0);
      return choices
        .filter(({ quantity }) => ranges.some(([first, last]) => first <= quantity && quantity <= last))
        .map(({ payoff }) => payoff);
    });
  }

  private guaranteed(payoffs: Payoffs, prices: Prices): Rational {
    return this.responses(payoffs, prices).reduce((least, payoff) => least.min(payoff));
  }
}

/** With the order known, offer each buyer her optimal share for next to nothing and the rest for too much. */
export function offerShares(market: KnownMarket, shares: readonly Share[], arrivals: readonly number[]): Repricing {
  const next = memberQueue(scaleMarket(market));
  const owed = market.buyers.map((): number[] => []);
  for (const { type, quantity, count } of shares)
    for (let copy = 0; copy < count; copy++) owed[next(type)].push(quantity);
  return (left, items) => {
    const buyer = arrivals[arrivals.length - left.reduce((sum, count) => sum + count)] ?? arrivals[0];
    const { valuation } = market.buyers[buyer];
    const share = Math.min(items, owed[buyer][left[buyer] - 1] ?? 0);
    const rising = valuation.findLast(
      ({ marginal }, index) => marginal.gt(0) && (valuation[index - 1]?.end ?? 0) < share,
    );
    const quantity = Math.min(share, rising?.end ?? 0);
    const low = rising ? rising.marginal.div(2 * quantity) : Rational.ZERO;
    return twoTiers(items, low, Rational.of(valueAt(valuation, items).floor() + 1n), items - quantity);
  };
}
