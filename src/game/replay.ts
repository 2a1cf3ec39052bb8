import { Rational } from "../exact/rational.js";
import { InternalError } from "../market/errors.js";
import type { Task } from "../runtime/task.js";
import type { Bought, Liking } from "./game.js";
import type { Strategy } from "./induction.js";
import { groupsByBuyer } from "./schedule.js";

/** In a random order, ties may be met at millions of points. */
export const MOST_RANDOM_DECISIONS = 1000;

/** What one buyer does on average. */
export interface Seated {
  /** Her position in the market's list. */
  readonly buyer: number;
  readonly items: Rational;
  readonly paid: Rational;
  readonly value: Rational;
  /** Every choice that she makes with a positive probability. */
  readonly choices: ReadonlySet<number>;
}

/** A point that the play reaches with a positive probability, and at which the adversary has a say. */
export interface Decision {
  readonly stage: number;
  readonly sold: number;
  readonly seat: number;
  /** Her choice for each valuation of her prior. */
  readonly choices: readonly number[];
}

export interface Replayed {
  readonly seated: readonly Seated[];
  readonly decisions: readonly Decision[];
  /** Each choice that is made, in the order in which they are first met. */
  readonly likings: readonly Liking[];
}

/** One purchase, checked once, with its probability for each seat. */
interface Entry extends Liking, Bought {
  readonly chances: Map<number, bigint>;
}

/** Plays a strategy forward through the model's definition. Throws unless it has the welfare claimed for it. */
export function* replayStrategy(strategy: Strategy): Task<Replayed> {
  const { arena, schedule, side } = strategy;
  const { game } = arena;
  const entries = new Map<object, Entry>();
  const decisions: Decision[] = [];
  // A state's probability is its entry here times its stage's `rest`, over the first stage's.
  const pending = new Map([[0, new Map([[0, 1n]])]]);
  for (const [stage, mass] of pending) {
    pending.delete(stage);
    const arrivals = schedule.arrivals(stage);
    for (const [sold, before] of mass) {
      const coming = strategy.coming(stage, sold, arrivals);
      for (const arrival of coming) {
        const { group, seat, next } = arrival;
        const { rest } = strategy.at(next);
        const onward = pending.get(next) ?? new Map<number, bigint>();
        pending.set(next, onward);
        const choices = game.groups[group].weights.map((weight, outcome) => {
          const response = strategy.response(stage, arrival, outcome, sold);
          const { choice } = response;
          let entry = entries.get(response);
          if (!entry) {
            entry = {
              group,
              outcome,
              sold,
              choice,
              ...game.purchase(group, outcome, sold, choice, stage),
              chances: new Map(),
            };
            entries.set(response, entry);
          }
          // In a random order buyers alike fare alike, so they are counted together.
          const owner = side === "chance" ? -1 : seat;
          const paths = weight === 1n ? before : before * weight;
          entry.chances.set(owner, (entry.chances.get(owner) ?? 0n) + paths * rest);
          onward.set(sold + choice, (onward.get(sold + choice) ?? 0n) + paths);
          return choice;
        });
        if (side === "chance" && decisions.length >= MOST_RANDOM_DECISIONS) continue;
        const tied = arena.responses(group, sold, stage).some(({ length }) => length > 1);
        if (tied || coming.length < arrivals.length) decisions.push({ stage, sold, seat, choices });
      }
      if (arena.due()) yield;
    }
  }
  return {
    seated: seatedOf(strategy, [...entries.values()]),
    decisions,
    likings: [...entries.values()].map(({ group, outcome, sold, choice }) => ({ group, outcome, sold, choice })),
  };
}

function seatedOf(strategy: Strategy, entries: readonly Entry[]): Seated[] {
  const {
    schedule,
    side,
    arena: { game },
  } = strategy;
  const whole = strategy.at(0).rest;
  const sizes = side === "chance" ? game.groups.map(({ count }) => BigInt(count)) : schedule.seats.map(() => 1n);
  const sums = sizes.map(() => ({ came: 0n, items: 0n, paid: 0n, value: 0n, choices: new Set<number>() }));
  for (const { group, choice, items, paid, value, chances } of entries) {
    for (const [seat, chance] of chances) {
      const sum = sums[seat < 0 ? group : seat];
      sum.came += chance;
      sum.items += chance * BigInt(items);
      sum.paid += chance * paid;
      sum.value += chance * value;
      sum.choices.add(choice);
    }
  }
  if (sums.some(({ came }, at) => came !== whole * sizes[at]))
    throw new InternalError("replay failed: not every buyer arrives once");
  const welfare = strategy.unscaled(sums.reduce((sum, { value }) => sum + value, 0n));
  if (!welfare.eq(strategy.welfare)) {
    throw new InternalError(`replay failed: the expected welfare is ${welfare}, not ${strategy.welfare}`);
  }
  const averages = sums.map(({ items, paid, value, choices }, at) => ({
    items: Rational.of(items, whole * sizes[at]),
    paid: strategy.unscaled(paid).div(sizes[at]),
    value: strategy.unscaled(value).div(sizes[at]),
    choices,
  }));
  const groupOf = groupsByBuyer(game);
  return schedule.seats.map((buyer, seat) => ({ buyer, ...averages[side === "chance" ? groupOf[buyer] : seat] }));
}
