// Decisions that mend what the present point violates. Most inequalities are then never decided, and never assumed.
import type { Code } from "./proof.js";
import type { Guide } from "./search.js";
import type { Simplex } from "./simplex.js";

/** Each literal of a clause is an inequality, or a name whose `parts` are inequalities of which one must then hold. */
export class Violations {
  /** By literal: twice the simplex's moves when it was last looked at, plus 1 if it held. */
  private readonly seen: Float64Array;

  constructor(
    private readonly clauses: readonly (readonly Code[])[],
    private readonly parts: readonly (readonly Code[] | undefined)[],
    private readonly simplex: Simplex,
    literals: number,
  ) {
    this.seen = new Float64Array(literals).fill(-1);
  }

  readonly next: Guide["next"] = (values, scores) => {
    let [chosen, best]: [readonly Code[] | undefined, number] = [undefined, -Infinity];
    this.simplex.work += this.clauses.length;
    search: for (const clause of this.clauses) {
      for (let at = 0; at < clause.length; at++) if (this.holds(clause[at])) continue search;
      const options = this.parts[clause.find((it) => values[it] > 0) ?? 0] ?? clause;
      let [open, activity] = [0, 0];
      for (const literal of options) {
        if (values[literal] !== 0) continue;
        open++;
        activity += scores[literal >> 1];
      }
      const merit = activity / open;
      if (merit > best) [chosen, best] = [options, merit];
    }
    return chosen?.filter((it) => values[it] === 0).reduce((a, b) => (scores[b >> 1] > scores[a >> 1] ? b : a));
  };

  /** The inequalities that hold at the present point. */
  held(): Code[] {
    const all = new Set(this.clauses.flatMap((clause) => clause.find((it) => this.holds(it)) ?? []));
    return [...all].map((literal) => this.parts[literal]?.find((it) => this.holds(it)) ?? literal);
  }

  private holds(literal: Code): boolean {
    const now = 2 * this.simplex.moves;
    if (this.seen[literal] < now) {
      const parts = this.parts[literal];
      let holds = !parts && this.simplex.holds(literal);
      for (let at = 0; parts && !holds && at < parts.length; at++) holds = this.holds(parts[at]);
      this.seen[literal] = holds ? now + 1 : now;
    }
    return this.seen[literal] > now;
  }
}
