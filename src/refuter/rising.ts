// Refutes "some rising prices escape these plays" with the guided search, and then proves the shortcuts that it took.
import type { Formula } from "../checker/linear/formula.js";
import { InternalError } from "../market/errors.js";
import type { Task } from "../runtime/task.js";
import { Averages } from "./averages.js";
import { type Inequalities, ladders, readInequalities } from "./inequalities.js";
import { neededClauses } from "./polarity.js";
import { type Clause, type Code, encode, premisesOf, type Refuted, stepsTo, UNNUMBERED } from "./proof.js";
import { Search } from "./search.js";
import { Simplex } from "./simplex.js";
import { Violations } from "./violations.js";

/**
 * As `refute`, for a formula whose unknowns are the running totals of prices. Its first clauses must say that these
 * rise, and each other clause that some conjunction of inequalities fails.
 */
export function* refuteRising(formula: Formula): Task<Refuted | undefined> {
  const needed = neededClauses(formula);
  yield;
  const inequalities = yield* readInequalities(formula.atoms, needed.wanted);
  const [averages, simplex] = [new Averages(), new Simplex(inequalities)];
  for (const it of inequalities.of) if (it && needed.wanted[it.literal]) averages.add(it);
  const required: Code[][] = [];
  const parts: (Code[] | undefined)[] = new Array(needed.wanted.length).fill(undefined);
  for (const { origin } of needed.clauses.toReversed()) {
    const [first, ...rest] = formula.clauses[origin as number];
    if (first > 0 && !formula.atoms.has(first)) parts[encode(-first)] = rest.map(encode);
    else required.push(formula.clauses[origin as number].map(encode));
  }
  const { next } = new Violations(required, parts, simplex, needed.wanted.length);
  const clauses = needed.clauses.concat(yield* ladders(inequalities));
  const empty = yield* new Search(needed, simplex, { next, excluded: averages.excluded }).run(clauses);
  if (!empty) return undefined;
  const rising = needed.clauses.filter(({ literals }) => literals.length === 1 && literals[0] % 2 === 0);
  yield* justify(
    [...premisesOf(empty)].filter(({ origin }) => origin === UNNUMBERED),
    rising,
    inequalities,
  );
  return yield* stepsTo(empty, formula.clauses.length);
}

/** Gives each lemma the Farkas clause and the facts that it follows from. */
function* justify(lemmas: readonly Clause[], facts: readonly Clause[], inequalities: Inequalities): Task {
  const simplex = new Simplex(inequalities);
  for (const { literals } of facts) simplex.assume(literals[0]);
  for (const lemma of lemmas) {
    for (const literal of lemma.literals) simplex.assume(literal ^ 1);
    let outcome = simplex.step();
    while (outcome === "moved") outcome = simplex.step();
    if (outcome === "met") throw new InternalError("two bounds on prices were wrongly taken to exclude each other");
    const { literals: used } = outcome;
    lemma.origin = [...facts.filter(({ literals }) => used.includes(literals[0] ^ 1)), outcome];
    for (const literal of lemma.literals.toReversed()) simplex.retract(literal ^ 1);
    yield;
  }
}
