// Solves one formula again and again while clauses are added to it. Each search starts from what the last one learnt.
import type { Formula } from "../checker/linear/formula.js";
import { Rational } from "../exact/rational.js";
import type { Task } from "../runtime/task.js";
import { ladders, readInequalities } from "./inequalities.js";
import { neededClauses } from "./polarity.js";
import { coreOf } from "./proof.js";
import { Search } from "./search.js";
import { Simplex } from "./simplex.js";

/** The unknowns' values by their number, up to a common factor above 0; or the places of clauses that exclude all. */
export type Solved = { readonly values: (unknown: number) => Rational } | { readonly core: ReadonlySet<number> };

export class Rounds {
  private last?: Search;

  constructor(private readonly formula: Formula) {}

  /** Throws `TooLarge` if the search would take too much memory. */
  *solve(): Task<Solved> {
    const needed = neededClauses(this.formula);
    yield;
    const inequalities = yield* readInequalities(this.formula.atoms, needed.wanted);
    const clauses = needed.clauses.concat(yield* ladders(inequalities));
    const simplex = new Simplex(inequalities);
    const search = new Search(needed.wanted, simplex);
    const lessons = this.last ? search.inherit(this.last) : [];
    this.last = search;
    const empty = yield* search.run(clauses.concat(lessons));
    if (empty) return { core: coreOf(empty) };
    const point = simplex.point(simplex.assumed.map(({ literal }) => literal));
    return { values: (unknown) => point[inequalities.numbers?.get(unknown) ?? -1] ?? Rational.ZERO };
  }
}
