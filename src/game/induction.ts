import { bitLength } from "../exact/integers.js";
import { Rational } from "../exact/rational.js";
import type { Task } from "../runtime/task.js";
import { type Arena, lookUp, OutOfReach, type Response } from "./game.js";
import { type Arrival, combine, prefers, restAfter, type Schedule, type Side, wholeOf } from "./schedule.js";

const MOST_BYTES = 400_000_000;

export interface Stage {
  /** The common denominator of all that is still left to chance. */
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
      const states = [...values.keys()];
      const welfares = new Array<bigint | undefined>(states.length);
      for (const { group, next } of schedule.arrivals(stage)) {
        const { rest, values: later } = strategy.at(next);
        const after = lookUp(later);
        for (let at = 0; at < states.length; at++) {
          welfares[at] = combine(side, welfares[at], arena.expect(group, states[at], rest, after, stage));
          if (arena.due()) yield;
        }
      }
      for (let at = 0; at < states.length; at++) values.set(states[at], welfares[at] ?? 0n);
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

  /** Of the arrivals that the schedule allows, those that do come: one, unless chance picks. */
  coming(
    stage: number,
    sold: number,
    arrivals: readonly Arrival[] = this.schedule.arrivals(stage),
  ): readonly Arrival[] {
    if (arrivals.length <= 1 || this.side === "chance") return arrivals;
    let best = { arrival: arrivals[0], welfare: -1n };
    for (const arrival of arrivals) {
      const { rest, values } = this.at(arrival.next);
      const welfare = this.arena.expect(arrival.group, sold, rest, lookUp(values), stage);
      if (best.welfare < 0n || prefers(this.side, welfare, best.welfare)) best = { arrival, welfare };
    }
    return [best.arrival];
  }

  /** What she takes, once her draw is known. */
  response(stage: number, { group, next }: Arrival, outcome: number, sold: number): Response {
    const responses = this.arena.responses(group, sold, stage)[outcome];
    if (responses.length === 1) return responses[0];
    const { rest, values } = this.at(next);
    return this.arena.worstOf(responses, sold, rest, lookUp(values));
  }

  /** Breadth first, so that each stage is listed after all that lead to it. */
  private *explore(): Task {
    const { arena, stages, side } = this;
    const { groups, scale } = arena.game;
    const whole = wholeOf(groups, side);
    if (whole === undefined) throw new OutOfReach();
    const bytesPerState = 80 + (bitLength(whole) + bitLength(scale)) / 8;
    let bytes = 0;
    stages.set(0, { rest: whole, values: new Map([[0, 0n]]) });
    for (const [stage, { rest, values }] of stages) {
      const [arrivals, states] = [this.schedule.arrivals(stage), [...values.keys()]];
      for (const arrival of arrivals) {
        if (!stages.has(arrival.next)) {
          stages.set(arrival.next, { rest: restAfter(groups, side, rest, arrival, arrivals), values: new Map() });
          bytes += 300;
        }
        const reached = this.at(arrival.next).values;
        for (let at = 0; at < states.length; at++) {
          const before = reached.size;
          for (const responses of arena.responses(arrival.group, states[at], stage)) {
            for (const { choice } of responses) reached.set(states[at] + choice, 0n);
          }
          bytes += (reached.size - before) * bytesPerState;
          if (bytes > MOST_BYTES) throw new OutOfReach();
          if (arena.due()) yield;
        }
      }
    }
  }
}
