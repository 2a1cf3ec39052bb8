import { Rational } from "../exact/rational.js";
import { InternalError } from "../market/errors.js";
import type { Task } from "../runtime/task.js";
import type { Bought, Liking, Response } from "./game.js";
import type { Strategy } from "./induction.js";
import { type Arrival, groupsByBuyer } from "./schedule.js";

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
class Entry {
  private readonly chances = new Map<number, bigint>();
  // Most visits in a row share a seat and a `rest`, so their paths are added up first and multiplied once.
  private seat = 0;
  private rest = 0n;
  private paths = 0n;

  constructor(
    readonly liking: Liking,
    readonly bought: Bought,
  ) {}

  add(seat: number, paths: bigint, rest: bigint): void {
    if (seat !== this.seat || rest !== this.rest) {
      this.settle();
      this.seat = seat;
      this.rest = rest;
    }
    this.paths += paths;
  }

  settle(): ReadonlyMap<number, bigint> {
    if (this.paths > 0n) this.chances.set(this.seat, (this.chances.get(this.seat) ?? 0n) + this.paths * this.rest);
    this.paths = 0n;
    return this.chances;
  }
}

/** A state's probability is its `paths` times its stage's `rest`, over the first stage's. */
type Mass = Map<number, { paths: bigint }>;

/** Plays a strategy forward through the model's definition. Throws unless it has the welfare claimed for it. */
export function* replayStrategy(strategy: Strategy): Task<Replayed> {
  const { arena, schedule, side } = strategy;
  const { game } = arena;
  const entries = new Map<Response, Entry>();
  const decisions: Decision[] = [];
  const pending = new Map<number, Mass>([[0, new Map([[0, { paths: 1n }]])]]);

  const mover = (stage: number, arrival: Arrival, picked: boolean): ((sold: number, before: bigint) => void) => {
    const { group, seat, next } = arrival;
    const { weights } = game.groups[group];
    const later = strategy.at(next);
    const after = (sold: number): bigint => later.values.get(sold) as bigint;
    const onward: Mass = pending.get(next) ?? new Map();
    pending.set(next, onward);
    // In a random order buyers alike fare alike, so they are counted together.
    const owner = side === "chance" ? -1 : seat;
    return (sold, before) => {
      const responses = arena.responses(group, sold, stage);
      const wanted = side !== "chance" || decisions.length < MOST_RANDOM_DECISIONS;
      const choices: number[] | undefined = wanted && (picked || responses.some(isTied)) ? [] : undefined;
      for (let outcome = 0; outcome < weights.length; outcome++) {
        const response = arena.worstOf(responses[outcome], sold, later.rest, after);
        const { choice } = response;
        let entry = entries.get(response);
        if (!entry) {
          entry = new Entry({ group, outcome, sold, choice }, game.purchase(group, outcome, sold, choice, stage));
          entries.set(response, entry);
        }
        const paths = weights[outcome] === 1n ? before : before * weights[outcome];
        entry.add(owner, paths, later.rest);
        const reached = onward.get(sold + choice);
        if (reached) reached.paths += paths;
        else onward.set(sold + choice, { paths });
        choices?.push(choice);
      }
      if (choices) decisions.push({ stage, sold, seat, choices });
    };
  };

  for (const [stage, mass] of pending) {
    pending.delete(stage);
    const arrivals = schedule.arrivals(stage);
    const picked = side !== "chance" && arrivals.length > 1;
    const everyone = picked ? undefined : arrivals.map((arrival) => mover(stage, arrival, false));
    for (const [sold, { paths }] of mass) {
      const moves = everyone ?? strategy.coming(stage, sold, arrivals).map((arrival) => mover(stage, arrival, true));
      for (let at = 0; at < moves.length; at++) moves[at](sold, paths);
      if (arena.due()) yield;
    }
  }
  const made = [...entries.values()];
  return { seated: seatedOf(strategy, made), decisions, likings: made.map(({ liking }) => liking) };
}

const isTied = ({ length }: readonly Response[]): boolean => length > 1;

function seatedOf(strategy: Strategy, entries: readonly Entry[]): Seated[] {
  const {
    schedule,
    side,
    arena: { game },
  } = strategy;
  const whole = strategy.at(0).rest;
  const sizes = side === "chance" ? game.groups.map(({ count }) => BigInt(count)) : schedule.seats.map(() => 1n);
  const sums = sizes.map(() => ({ came: 0n, items: 0n, paid: 0n, value: 0n, choices: new Set<number>() }));
  for (const entry of entries) {
    const [{ group, choice }, { items, paid, value }] = [entry.liking, entry.bought];
    for (const [seat, chance] of entry.settle()) {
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
