import type { LowerBoundProof } from "../checker/format.js";
import { demand, most } from "../market/demand.js";
import type { Turn } from "../market/replay.js";
import type { PricedMarket } from "../market/scaled.js";
import { memberQueue } from "../optimum/allocation.js";

/** A buyer of a type arrives and takes a quantity. */
export interface Move {
  readonly type: number;
  readonly quantity: number;
}

/** Moves in arrival order. Buyers left out come last and take nothing. */
export interface Run {
  readonly welfare: bigint;
  readonly moves: readonly Move[];
}

/** What is known so far about a worst case. Engines tighten it as they go, so they can be stopped at any yield. */
export class Bounds {
  lower = 0n;
  proof: LowerBoundProof = { rule: "revenue", cuts: [] };
  method = "no search";

  /** `goal`, if set, is a welfare beyond which no lower bound is needed. */
  constructor(
    public run: Run,
    readonly goal?: bigint,
  ) {}

  get upper(): bigint {
    return this.run.welfare;
  }

  get exact(): boolean {
    return this.lower >= this.upper;
  }

  /** Whether the worst case, or at least its side of the goal, is known. */
  get settled(): boolean {
    return this.exact || (this.goal !== undefined && (this.lower >= this.goal || this.upper < this.goal));
  }

  offer(run: Run): void {
    if (run.welfare < this.upper) this.run = run;
  }

  raise(lower: bigint, proof: LowerBoundProof, method: string): void {
    if (lower < this.lower) return;
    this.lower = lower;
    this.proof = proof;
    this.method = method;
  }
}

export function runOf({ types }: PricedMarket, moves: readonly Move[]): Run {
  return { moves, welfare: moves.reduce((sum, { type, quantity }) => sum + types[type].curve.at(quantity), 0n) };
}

/** The run in which types arrive in this order, each taking the least or the most that she likes best. */
export function simulate(priced: PricedMarket, order: Iterable<number>, ties: "least" | "most"): Run {
  const moves: Move[] = [];
  let sold = 0;
  for (const type of order) {
    const best = demand(priced.types[type].curve, priced.ladder, sold);
    const quantity = ties === "least" ? best.ranges[0] : most(best);
    moves.push({ type, quantity });
    sold += quantity;
  }
  return runOf(priced, moves);
}

/** Each type as many times as it has buyers. */
export function everyone({ types }: PricedMarket, ranking: Iterable<number> = types.keys()): number[] {
  const order: number[] = [];
  for (const type of ranking) for (let copy = 0; copy < types[type].count; copy++) order.push(type);
  return order;
}

/** An order that starts like these moves, skips any buyer too many, and ends with those left out. */
export function completeOrder({ types }: PricedMarket, moves: readonly Move[]): number[] {
  const absent = types.map(({ count }) => count);
  const order = moves.map(({ type }) => type).filter((type) => absent[type]-- > 0);
  for (const [type, count] of absent.entries()) for (let copy = 0; copy < count; copy++) order.push(type);
  return order;
}

/** The type of each buyer in a given order. */
export function typesAlong({ market, types }: PricedMarket, arrivals: readonly number[]): number[] {
  const typeOf = new Array<number>(market.buyers.length);
  for (const [type, { members }] of types.entries()) for (const member of members) typeOf[member] = type;
  return arrivals.map((buyer) => typeOf[buyer]);
}

/** A run with its buyers named: those of the given order, or else each type's in turn. */
export function turnsOf(priced: PricedMarket, { moves }: Run, arrivals?: readonly number[]): Turn[] {
  if (arrivals) return arrivals.map((buyer, index) => ({ buyer, quantity: moves[index]?.quantity ?? 0 }));
  const next = memberQueue(priced);
  const absent = priced.types.map(({ count }) => count);
  const turns = moves.map(({ type, quantity }) => {
    absent[type]--;
    return { buyer: next(type), quantity };
  });
  absent.forEach((count, type) => {
    for (let copy = 0; copy < count; copy++) turns.push({ buyer: next(type), quantity: 0 });
  });
  return turns;
}
