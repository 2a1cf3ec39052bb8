// Finds the refutations that the checker verifies. Nothing in this folder is trusted.
import type { Formula } from "../checker/linear/formula.js";
import type { Task } from "../runtime/task.js";
import { ladders, readInequalities } from "./inequalities.js";
import { neededClauses } from "./polarity.js";
import { type Refuted, stepsTo } from "./proof.js";
import { Search } from "./search.js";
import { Simplex } from "./simplex.js";

export type { Refuted };

/** Undefined if the formula has a solution. Throws `TooLarge` if the search would take too much memory. */
export function* refute(formula: Formula): Task<Refuted | undefined> {
  const needed = neededClauses(formula);
  yield;
  const inequalities = yield* readInequalities(formula.atoms, needed.wanted);
  const clauses = needed.clauses.concat(yield* ladders(inequalities));
  const empty = yield* new Search(needed.wanted, new Simplex(inequalities)).run(clauses);
  return empty && (yield* stepsTo(empty, formula.clauses.length));
}
