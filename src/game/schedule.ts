import { listedOrder } from "../market/order.js";
import { memberQueue } from "../optimum/allocation.js";
import { type Game, OutOfReach } from "./game.js";

/** One of a group comes, and the schedule moves on to the stage `next`. */
export interface Arrival {
  readonly group: number;
  /** Tells apart buyers who share a name. */
  readonly seat: number;
  readonly next: number;
}

/** Who may come at each stage, starting from stage 0. Every path seats every buyer once. */
export interface Schedule {
  /** Each seat's position in the market's list of buyers. */
  readonly seats: readonly number[];
  readonly arrivals: (stage: number) => Arrival[];
  /** The seats still empty, for a schedule with a choice of arrivals. */
  readonly waiting?: (stage: number) => number[];
}

export function fixedOrder({ buyers, groups }: Game, seats: readonly number[]): Schedule {
  const groupOf = new Array<number>(buyers.length);
  for (const [group, { members }] of groups.entries()) for (const member of members) groupOf[member] = group;
  return {
    seats,
    arrivals: (turn) => (turn < seats.length ? [{ group: groupOf[seats[turn]], seat: turn, next: turn + 1 }] : []),
  };
}

/** An order of groups as an order of buyers. */
export function membersAlong(game: Game, order: readonly number[]): number[] {
  return order.map(memberQueue({ market: game, types: game.groups }));
}

export function stageCount({ groups }: Game): number {
  return groups.reduce((product, { count }) => product * (count + 1), 1);
}

/** Anyone left may come next. A stage counts the arrivals from each group, in mixed radix. */
export function anyOrder(game: Game): Schedule {
  if (stageCount(game) > 2 ** 22) throw new OutOfReach();
  const seats = listedOrder(game);
  let place = 1;
  const groups = game.groups.map(({ members, count }) => {
    const own = new Set(members);
    const unit = place;
    place *= count + 1;
    return {
      unit,
      seats: [...seats.keys()].filter((seat) => own.has(seats[seat])),
      come: (stage: number): number => Math.floor(stage / unit) % (count + 1),
    };
  });
  return {
    seats,
    arrivals: (stage) =>
      groups.flatMap(({ unit, seats: own, come }, group) =>
        come(stage) < own.length ? [{ group, seat: own[come(stage)], next: stage + unit }] : [],
      ),
    waiting: (stage) => groups.flatMap(({ seats: own, come }) => own.slice(come(stage))).sort((a, b) => a - b),
  };
}
