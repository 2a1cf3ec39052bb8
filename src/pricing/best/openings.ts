import type { Move, Run } from "../../adversary/bounds.js";
import { max } from "../../exact/integers.js";
import type { Rational } from "../../exact/rational.js";
import type { BadPlay } from "../../game/rules.js";
import type { Option } from "../../knapsack/relaxation.js";
import { type ScaledMarket, unscaled } from "../../market/scaled.js";
import { optionsOf } from "../../optimum/exact.js";

const MOST_TABLES = 50_000;

/** Cuts bad runs down to the moves that already doom them. A shorter opening rules out more pricings. */
export class Openings {
  private readonly options: Option[][];
  private readonly tables = new Map<string, bigint[]>();

  constructor(private readonly scaled: ScaledMarket) {
    this.options = scaled.types.map(({ curve }) => optionsOf(curve));
  }

  /** OPT of the buyers left, for each number of items. */
  private optima(left: readonly number[]): bigint[] {
    const type = left.findIndex((count) => count > 0);
    if (type < 0) return new Array<bigint>(this.scaled.items + 1).fill(0n);
    let table = this.tables.get(left.join());
    if (table) return table;
    const rest = this.optima(left.with(type, Math.min(left[type], this.scaled.items) - 1));
    table = rest.map((none, items) =>
      this.options[type].reduce(
        (best, { weight, value }) => (weight <= items ? max(best, rest[items - weight] + value) : best),
        none,
      ),
    );
    if (this.tables.size * this.scaled.items > 40 * MOST_TABLES) this.tables.clear();
    this.tables.set(left.join(), table);
    return table;
  }

  /** The shortest opening after which welfare cannot pass `limit`, which the run itself must not. */
  of(run: Run, limit: Rational, anyOrder: boolean): BadPlay {
    const { types, items, scale } = this.scaled;
    const bound = limit.mul(scale).floor();
    const left = types.map(({ count }) => count);
    const moves: Move[] = [];
    let room = items;
    let welfare = 0n;
    const hope = (): bigint => welfare + this.optima(left)[room];
    for (const { type, quantity } of run.moves) {
      if (hope() <= bound) break;
      if (anyOrder && quantity === 0) continue;
      moves.push({ type, quantity });
      left[type]--;
      room -= quantity;
      welfare += types[type].curve.at(quantity);
    }
    if (hope() > bound) {
      // The run is bad only because some buyers take nothing at its end, so that is part of the opening.
      const absent = [...left];
      left.fill(0);
      absent.forEach((count, type) => {
        left[type] = count;
        if (hope() <= bound) return;
        left[type] = 0;
        for (let copy = 0; copy < count; copy++) moves.push({ type, quantity: 0 });
      });
    }
    let sold = 0;
    const likings = moves.map(({ type, quantity }) => {
      sold += quantity;
      return { group: type, outcome: 0, sold: sold - quantity, choice: quantity };
    });
    return { likings, order: moves.map(({ type }) => type), welfare: unscaled(hope(), this.scaled) };
  }
}
