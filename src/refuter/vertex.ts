// A point where as many inequalities are tight as there are unknowns. The unknowns are few and the inequalities many,
// so only the unknowns have rows. A strict inequality is tight at ε, a positive number smaller than any other.
import { afford } from "../checker/core.js";
import type { Inequality } from "./inequalities.js";

const MOST_UNKNOWNS = 2000;

export class Vertex {
  /** The inequality whose slack each column stands for. At first, the columns are the unknowns themselves. */
  readonly tight: (Inequality | undefined)[];
  /** Each unknown times the denominator: a weight for each column, then a constant, then a weight for ε. */
  private readonly rows: bigint[][];
  denominator = 1n;
  /** The rows' constants and then the denominator, as floats. */
  private readonly rounded: Float64Array;

  constructor(private readonly size: number) {
    afford(size <= MOST_UNKNOWNS, "a formula has too many unknowns to refute");
    this.tight = new Array(size).fill(undefined);
    this.rows = this.tight.map((_, at) => Array.from({ length: size + 2 }, (_, column) => (column === at ? 1n : 0n)));
    this.rounded = new Float64Array(size + 1);
    this.rounded[size] = 1;
  }

  /** Negative exactly if the inequality fails here, and then roughly by how much. */
  slack(inequality: Inequality): number {
    const { unknowns, rounded } = inequality;
    let sum = rounded[unknowns.length] * this.rounded[this.size];
    let magnitude = Math.abs(sum);
    for (let at = 0; at < unknowns.length; at++) {
      const term = rounded[at] * this.rounded[unknowns[at]];
      sum += term;
      magnitude += Math.abs(term);
    }
    // Rounding errs by far less than this share, and not at all on small whole numbers. An overflow fails both tests.
    if (Math.abs(sum) > magnitude * 1e-11) return sum;
    if (!(magnitude < 2 ** 52)) sum = Number(this.entry(inequality, this.size));
    return sum !== 0 ? sum : Math.sign(Number(this.entry(inequality, this.size + 1))) / 2;
  }

  /** An inequality's slack, written as the unknowns are. */
  row(inequality: Inequality): bigint[] {
    const row: bigint[] = [];
    for (let column = 0; column < this.size + 2; column++) row.push(this.entry(inequality, column));
    return row;
  }

  /** Makes an inequality tight in place of a column's. By Bareiss's rule, every division is exact. */
  pivot(inequality: Inequality, row: readonly bigint[], column: number): void {
    const { size, denominator: before } = this;
    const flip = row[column] < 0n;
    const after = flip ? -row[column] : row[column];
    for (let unknown = 0; unknown < size; unknown++) {
      const target = this.rows[unknown];
      const factor = flip ? -target[column] : target[column];
      if (factor === 0n && after === before) continue;
      for (let at = 0; at < size + 2; at++) {
        if (at === column) target[at] = factor;
        else if (factor !== 0n && row[at] !== 0n) {
          target[at] =
            before === 1n ? target[at] * after - factor * row[at] : (target[at] * after - factor * row[at]) / before;
        } else if (after !== before && target[at] !== 0n) target[at] = (target[at] * after) / before;
      }
      this.rounded[unknown] = Number(target[size]);
    }
    this.tight[column] = inequality;
    this.denominator = after;
    this.rounded[size] = Number(after);
  }

  private entry({ unknowns, weights, constant, strict }: Inequality, column: number): bigint {
    let sum =
      column === this.size ? constant * this.denominator : column > this.size && strict ? -this.denominator : 0n;
    for (let at = 0; at < unknowns.length; at++) {
      const entry = this.rows[unknowns[at]][column];
      if (entry !== 0n) sum += weights[at] * entry;
    }
    return sum;
  }
}
