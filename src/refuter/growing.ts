// The refuter's search for a formula that grows between calls, and keeps what it has learnt. It also gives a solution.
// The unknowns are the running totals of positive prices that rise.
import type { Rational } from "../exact/rational.js";
import type { Task } from "../runtime/task.js";
import { Averages } from "./averages.js";
import { contradiction, type Inequality } from "./inequalities.js";
import { Clause, type Code, premisesOf, UNNUMBERED } from "./proof.js";
import { Search } from "./search.js";
import { Simplex } from "./simplex.js";
import { Violations } from "./violations.js";

/** Unknowns by their number from 0, in rising order, each with its weight. The weights must be coprime. */
export type Terms = readonly (readonly [unknown: number, weight: bigint])[];

/** A value for each unknown, or the numbers of some clauses that have no solution together. */
export type Outcome = { readonly point: readonly Rational[] } | { readonly core: ReadonlySet<number> };

const LEAST_ROOM = 4096;

export class GrowingFormula {
  private readonly inequalities: (Inequality | undefined)[] = [undefined, undefined];
  /** By terms that start with a positive weight: their inequalities, from the strongest to the weakest. */
  private readonly ladders = new Map<string, Inequality[]>();
  private readonly averages = new Averages();
  private readonly clauses: Clause[] = [];
  private readonly required: (readonly Code[])[] = [];
  private readonly parts: (readonly Code[] | undefined)[] = [undefined, undefined];
  private engine?: { search: Search; simplex: Simplex; violations: Violations; wanted: Uint8Array; told: number };

  constructor(private readonly unknowns: number) {
    for (let last = 0; last < unknowns; last++) {
      const rise: Terms = [
        [last - 2, 1n],
        [last - 1, -2n],
        [last, 1n],
      ];
      this.require([
        this.positive(
          rise.filter(([unknown]) => unknown >= 0),
          0n,
          last === 0,
        ),
      ]);
    }
  }

  /** A name for "one of these inequalities holds". */
  any(parts: readonly Code[]): Code {
    const name = this.variable();
    this.parts[name] = parts;
    for (const part of parts) this.averages.add(this.inequalities[part] as Inequality);
    this.clauses.push(new Clause([name ^ 1, ...parts], UNNUMBERED));
    return name;
  }

  private variable(): Code {
    this.parts.push(undefined, undefined);
    return this.inequalities.push(undefined, undefined) - 2;
  }

  /** "Σ weight × unknown + constant is above 0", or at least 0. */
  positive(terms: Terms, constant: bigint, strict: boolean): Code {
    if (terms[0][1] < 0n) return this.positive(negated(terms), -constant, !strict) ^ 1;
    const key = terms.reduce((text, [unknown, weight]) => `${text} ${unknown} ${weight}`, "");
    const rungs = this.ladders.get(key) ?? [];
    this.ladders.set(key, rungs);
    const at = rungs.findLastIndex((it) => it.constant < constant || (it.constant === constant && it.strict >= strict));
    if (rungs[at]?.constant === constant && rungs[at].strict === strict) return rungs[at].literal;
    const literal = this.variable();
    const rung = inequality(literal, terms, constant, strict);
    this.inequalities[literal] = rung;
    this.inequalities[literal ^ 1] = inequality(literal ^ 1, negated(terms), -constant, !strict);
    rungs.splice(at + 1, 0, rung);
    for (const [stronger, weaker] of [
      [rungs[at], rung],
      [rung, rungs[at + 2]],
    ]) {
      if (!stronger || !weaker) continue;
      const opposed = [stronger, this.inequalities[weaker.literal ^ 1] as Inequality];
      this.clauses.push(contradiction(opposed.map((it) => [it, 1n])));
    }
    return literal;
  }

  /** At least one of these holds. Returns the clause's number. */
  require(literals: readonly Code[]): number {
    this.clauses.push(new Clause([...new Set(literals)], this.required.length));
    return this.required.push(literals) - 1;
  }

  *solve(): Task<Outcome> {
    // The search's tables have a fixed size, so it starts afresh, with ample room, when they are full.
    if (!this.engine || this.engine.wanted.length < this.inequalities.length) {
      const wanted = new Uint8Array(4 * this.inequalities.length + LEAST_ROOM);
      const simplex = new Simplex({ of: this.inequalities, unknowns: this.unknowns }, wanted.length);
      const violations = new Violations(this.required, this.parts, simplex, wanted.length);
      this.engine = {
        search: new Search({ clauses: [], wanted }, simplex, {
          next: violations.next,
          excluded: this.averages.excluded,
        }),
        simplex,
        violations,
        wanted,
        told: 0,
      };
    }
    const { search, simplex, violations, told } = this.engine;
    const added = this.clauses.slice(told);
    this.engine.told = this.clauses.length;
    search.reopen(added.flatMap(({ literals, origin }) => (typeof origin === "number" ? literals : [])));
    const empty = yield* search.run(added);
    if (!empty) return { point: simplex.point(violations.held()) };
    return {
      core: new Set([...premisesOf(empty)].flatMap(({ origin }) => (typeof origin === "number" ? origin : []))),
    };
  }
}

function negated(terms: Terms): Terms {
  return terms.map(([unknown, weight]) => [unknown, -weight]);
}

function inequality(literal: Code, terms: Terms, constant: bigint, strict: boolean): Inequality {
  const [unknowns, weights] = [terms.map(([unknown]) => unknown), terms.map(([, weight]) => weight)];
  return { literal, unknowns, weights, constant, strict, divisor: 1n, rounded: [...weights, constant].map(Number) };
}
