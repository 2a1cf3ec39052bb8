import { bitLength } from "../exact/integers.js";
import { Rational } from "../exact/rational.js";
import type { Task } from "../runtime/task.js";
import { type Arena, lookUp, OutOfReach, type Response } from "./game.js";
import { profileDenominator } from "./groups.js";
import type { Arrival, Schedule } from "./schedule.js";

/** Past this, reducing each buyer's expected purchase to lowest terms takes longer than the search. */
const MOST_BITS = 4096;
const MOST_BYTES = 400_000_000;

/** Who picks the arrivals. Ties are the adversary's either way. */
export type Side = "adversary" | "seller";

export function prefers(side: Side, a: bigint, b: bigint): boolean {
  return side === "adversary" ? a < b : a > b;
}

export interface Stage {
  /** The common denominator of the draws still to come. */
  readonly rest: bigint;
  /** For each state that can be reached, the expected welfare still to come, times `rest` and the game's scale. */
  readonly values: Map<number, bigint>;
}

/**
 * Optimal play along a schedule. Draws are independent, so the past matters only through who has come and what is sold.
 */
export class Strategy {
  private readonly stages = new Map<number, Stage>();

  private constructor(
    readonly arena: Arena,
    readonly schedule: Schedule,
    readonly side: Side,
  ) {}

  /** Backward induction over the states that can be reached. */
  static *solve(arena: Arena, schedule: Schedule, side: Side): Task<Strategy> {
    const strategy = new Strategy(arena, schedule, side);
    yield* strategy.explore();
    for (const [stage, { values }] of [...strategy.stages].reverse()) {
      const arrivals = schedule.arrivals(stage);
      for (const sold of arrivals.length > 0 ? values.keys() : []) {
        values.set(sold, strategy.weigh(arrivals, sold).welfare);
        if (arena.due()) yield;
      }
    }
    return strategy;
  }

  at(stage: number): Stage {
    return this.stages.get(stage) as Stage;
  }

  /** An amount on the first stage's scale. */
  unscaled(amount: bigint): Rational {
    return Rational.of(amount, this.at(0).rest * this.arena.game.scale);
  }

  get welfare(): Rational {
    return this.unscaled(lookUp(this.at(0).values)(0));
  }

  /** Who comes next, or undefined once all have come. */
  arrival(stage: number, sold: number): Arrival | undefined {
    const arrivals = this.schedule.arrivals(stage);
    return arrivals.length > 1 ? this.weigh(arrivals, sold).arrival : arrivals[0];
  }

  /** What she takes, once her draw is known. */
  response({ group, next }: Arrival, outcome: number, sold: number): Response {
    const { rest, values } = this.at(next);
    return this.arena.worstOf(this.arena.responses(group, sold)[outcome], sold, rest, lookUp(values));
  }

  private weigh(arrivals: readonly Arrival[], sold: number): { arrival: Arrival; welfare: bigint } {
    let best = { arrival: arrivals[0], welfare: -1n };
    for (const arrival of arrivals) {
      const { rest, values } = this.at(arrival.next);
      const welfare = this.arena.expect(arrival.group, sold, rest, lookUp(values));
      if (best.welfare < 0n || prefers(this.side, welfare, best.welfare)) best = { arrival, welfare };
    }
    return best;
  }

  /** Breadth first, so that each stage is listed after all that lead to it. */
  private *explore(): Task {
    const { arena, stages } = this;
    const whole = profileDenominator(arena.game.groups, MOST_BITS);
    if (whole === undefined) throw new OutOfReach();
    const bytesPerState = 80 + (bitLength(whole) + bitLength(arena.game.scale)) / 8;
    let bytes = 0;
    stages.set(0, { rest: whole, values: new Map([[0, 0n]]) });
    for (const [stage, { rest, values }] of stages) {
      for (const { group, next } of this.schedule.arrivals(stage)) {
        if (!stages.has(next)) {
          stages.set(next, { rest: rest / arena.game.groups[group].total, values: new Map() });
          bytes += 300;
        }
        const reached = this.at(next).values;
        for (const sold of values.keys()) {
          const before = reached.size;
          for (const responses of arena.responses(group, sold)) {
            for (const { choice } of responses) reached.set(sold + choice, 0n);
          }
          bytes += (reached.size - before) * bytesPerState;
          if (bytes > MOST_BYTES) throw new OutOfReach();
          if (arena.due()) yield;
        }
      }
    }
  }
}
