// A beam search for the shortest openings that doom a pricing. It works in floats, so it only proposes them.
import type { Move } from "../../adversary/bounds.js";
import type { Rational } from "../../exact/rational.js";
import { demand, quantitiesOf } from "../../market/demand.js";
import type { PricedMarket, ScaledMarket } from "../../market/scaled.js";
import { optionsOf } from "../../optimum/exact.js";
import type { Task } from "../../runtime/task.js";

const WIDTH = 8;
/** More openings a round would save rounds, but slow each of them by more. */
const ENOUGH = 4;
/** Extending one opening fills a table of buyers by items by choices. Past this size the beam costs more than it saves. */
const MOST_CELLS = 300_000;

interface Opening {
  readonly moves: readonly Move[];
  readonly left: readonly number[];
  readonly sold: number;
  readonly welfare: number;
  /** The most that the welfare can still come to. */
  readonly hope: number;
}

export class ShortOpenings {
  /** By type and quantity, or NaN where the last item adds nothing. */
  private readonly values: Float64Array[];
  private readonly menus: number[][];

  constructor(private readonly scaled: ScaledMarket) {
    const options = scaled.types.map(({ curve }) => optionsOf(curve).filter(({ weight }) => weight <= scaled.items));
    this.menus = options.map((own) => own.map(({ weight }) => weight));
    this.values = options.map((own) => {
      const values = new Float64Array(scaled.items + 1).fill(Number.NaN);
      for (const { weight, value } of own) values[weight] = Number(value);
      return values;
    });
  }

  /** Openings that these prices allow, after which welfare seems unable to pass `limit`. */
  *find(priced: PricedMarket, limit: Rational): Task<Move[][]> {
    const { types, scale } = this.scaled;
    const choices = types.reduce((sum, { count }, type) => sum + count * this.menus[type].length, 0);
    if (choices * priced.items > MOST_CELLS) return [];
    const bound = Number(limit.mul(scale).floor());
    const demands = new Map<number, number[][]>();
    const likedAt = (sold: number): number[][] => {
      const liked =
        demands.get(sold) ?? priced.types.map(({ curve }) => quantitiesOf(demand(curve, priced.ladder, sold)));
      demands.set(sold, liked);
      return liked;
    };
    const found: Move[][] = [];
    let beam: Opening[] = [{ moves: [], left: types.map(({ count }) => count), sold: 0, welfare: 0, hope: Infinity }];
    while (beam.length > 0 && found.length < ENOUGH) {
      const longer: Opening[] = [];
      for (const opening of beam) {
        longer.push(...this.extensions(opening, likedAt(opening.sold)));
        yield;
      }
      const seen = new Set<string>();
      beam = [];
      for (const opening of longer.sort((a, b) => a.hope - b.hope)) {
        if (beam.length === WIDTH || found.length === 2 * ENOUGH) break;
        if (seen.size === seen.add(`${opening.sold} ${opening.left}`).size) continue;
        if (opening.hope <= bound) found.push(idleLast(opening.moves));
        else if (opening.sold < priced.items) beam.push(opening);
      }
    }
    return found;
  }

  /** OPT without one buyer comes from a table of the types before hers and a table of the rest. */
  private extensions({ moves, left, sold, welfare }: Opening, liked: readonly number[][]): Opening[] {
    const room = this.scaled.items - sold;
    const [fewer, longer]: [Float64Array[], Opening[]] = [[], []];
    let table: Float64Array = new Float64Array(room + 1);
    for (let type = left.length - 1; type >= 0; type--) {
      if (left[type] === 0) continue;
      fewer[type] = this.joined(table, type, left[type] - 1);
      table = this.joined(fewer[type], type, 1);
    }
    table = new Float64Array(room + 1);
    for (let type = 0; type < left.length; type++) {
      if (left[type] === 0) continue;
      const others = left.with(type, left[type] - 1);
      for (const quantity of liked[type]) {
        const reached = welfare + this.values[type][quantity];
        if (Number.isNaN(reached)) continue;
        let rest = 0;
        for (let items = room - quantity; items >= 0; items--)
          rest = Math.max(rest, table[items] + fewer[type][room - quantity - items]);
        longer.push({
          moves: [...moves, { type, quantity }],
          left: others,
          sold: sold + quantity,
          welfare: reached,
          hope: reached + rest,
        });
      }
      table = this.joined(table, type, left[type]);
    }
    return longer;
  }

  /** A table of OPT by the number of items, with more buyers of a type. */
  private joined(table: Float64Array, type: number, count: number): Float64Array {
    if (count === 0) return table;
    const [best, menu, values] = [table.slice(), this.menus[type], this.values[type]];
    for (let copy = count; copy > 0; copy--) {
      const before = copy === count ? table : best.slice();
      for (let at = 1; at < menu.length; at++) {
        const quantity = menu[at];
        const value = values[quantity];
        for (let items = quantity; items < best.length; items++) {
          const welfare = before[items - quantity] + value;
          if (welfare > best[items]) best[items] = welfare;
        }
      }
    }
    return best;
  }
}

/** Who takes nothing would take nothing later too, and more prices allow that. */
function idleLast(moves: readonly Move[]): Move[] {
  return [...moves.filter(({ quantity }) => quantity > 0), ...moves.filter(({ quantity }) => quantity === 0)];
}
