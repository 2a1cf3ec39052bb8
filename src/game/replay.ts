import { Rational } from "../exact/rational.js";
import { InternalError } from "../market/errors.js";

import type { Strategy } from "./induction.js";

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

/** Plays a strategy forward through the model's definition. Throws unless it has the welfare claimed for it. */
export function replayStrategy(strategy: Strategy): { seated: Seated[]; decisions: Decision[] } {
  const { arena, schedule } = strategy;
  const { game } = arena;
  const whole = strategy.at(0).rest;
  const sums = schedule.seats.map(() => ({ came: 0n, items: 0n, paid: 0n, value: 0n, choices: new Set<number>() }));
  const decisions: Decision[] = [];
  // Probabilities are over `whole`. Each still has the totals of the later draws as factors, so divisions are exact.
  const pending = new Map([[0, new Map([[0, whole]])]]);
  for (const [stage, mass] of pending) {
    pending.delete(stage);
    const free = schedule.arrivals(stage).length > 1;
    for (const [sold, before] of mass) {
      const arrival = strategy.arrival(stage, sold);
      if (!arrival) break;
      const { group, seat, next } = arrival;
      const { weights, total } = game.groups[group];
      const onward = pending.get(next) ?? new Map<number, bigint>();
      pending.set(next, onward);
      const choices = weights.map((weight, outcome) => {
        const { choice } = strategy.response(arrival, outcome, sold);
        const { items, paid, value } = game.purchase(group, outcome, sold, choice);
        const chance = (before / total) * weight;
        const sum = sums[seat];
        sum.came += chance;
        sum.items += chance * BigInt(items);
        sum.paid += chance * paid;
        sum.value += chance * value;
        sum.choices.add(choice);
        onward.set(sold + choice, (onward.get(sold + choice) ?? 0n) + chance);
        return choice;
      });
      const tied = arena.responses(group, sold).some(({ length }) => length > 1);
      if (free || tied) decisions.push({ stage, sold, seat, choices });
    }
  }
  if (sums.some(({ came }) => came !== whole)) throw new InternalError("replay failed: not every buyer arrives once");
  const welfare = strategy.unscaled(sums.reduce((sum, { value }) => sum + value, 0n));
  if (!welfare.eq(strategy.welfare)) {
    throw new InternalError(`replay failed: the expected welfare is ${welfare}, not ${strategy.welfare}`);
  }
  const seated = sums.map(({ items, paid, value, choices }, seat) => ({
    buyer: schedule.seats[seat],
    items: Rational.of(items, whole),
    paid: strategy.unscaled(paid),
    value: strategy.unscaled(value),
    choices,
  }));
  return { seated, decisions };
}
