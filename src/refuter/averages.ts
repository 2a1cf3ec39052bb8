// Where the unknowns are the running totals of rising prices, the difference of two bounds the average price of the
// items between them. A range that starts and ends no earlier than another has no lower an average, so many pairs of
// bounds exclude each other. Knowing this saves most pivots.
import type { Inequality } from "./inequalities.js";
import type { Code } from "./proof.js";

/** Below these, two averages compare as floats just as they do exactly. */
const [MOST_TOTAL, MOST_ITEMS] = [2 ** 32, 2 ** 10];

/** Bounds on one side of the average of the items after `from` up to `to`, from the weakest to the strongest. */
interface Range {
  readonly from: number;
  readonly to: number;
  readonly cap: boolean;
  readonly literals: Code[];
  /** What the average is above or, for caps, what minus the average is above. */
  readonly levels: number[];
}

export class Averages {
  private readonly rangeOf = new Map<Code, Range>();
  private readonly floors: Range[] = [];
  private readonly caps: Range[] = [];

  /** Takes note of an inequality, if it is a strict bound on an average. */
  add({ literal, unknowns, weights, constant, strict }: Inequality): void {
    const difference = unknowns.length === 1 || (unknowns.length === 2 && weights[0] === -weights[1]);
    if (!strict || !difference || this.rangeOf.has(literal)) return;
    const [from, to] = [unknowns.length === 1 ? 0 : unknowns[0] + 1, unknowns[unknowns.length - 1] + 1];
    const [cap, total] = [weights[weights.length - 1] < 0n, Number(-constant)];
    if (Math.abs(total) >= MOST_TOTAL || to >= MOST_ITEMS) return;
    const side = cap ? this.caps : this.floors;
    let range = side.find((it) => it.from === from && it.to === to);
    if (!range) {
      range = { from, to, cap, literals: [], levels: [] };
      side.push(range);
    }
    const level = total / (to - from);
    const at = firstAtLeast(range.levels, level);
    range.levels.splice(at, 0, level);
    range.literals.splice(at, 0, literal);
    this.rangeOf.set(literal, range);
  }

  /** For each range, the weakest bound that cannot hold beside this one, if it is open. Its ladder does the rest. */
  readonly excluded = (literal: Code, values: Int8Array): Code[] => {
    const [range, found]: [Range | undefined, Code[]] = [this.rangeOf.get(literal), []];
    if (!range) return found;
    const { from, to, cap, literals, levels } = range;
    const at = literals.indexOf(literal);
    if (at + 1 < literals.length && values[literals[at + 1]] > 0) return found;
    for (const other of cap ? this.floors : this.caps) {
      if (cap ? other.from > from || other.to > to : other.from < from || other.to < to) continue;
      const clash = firstAtLeast(other.levels, -levels[at]);
      if (clash < other.literals.length && values[other.literals[clash]] === 0) found.push(other.literals[clash]);
    }
    return found;
  };
}

function firstAtLeast(rising: readonly number[], level: number): number {
  let low = 0;
  let high = rising.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] < level) low = middle + 1;
    else high = middle;
  }
  return low;
}
