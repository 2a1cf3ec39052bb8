import { compare } from "../../exact/integers.js";
import { Rational, simplestBetween } from "../../exact/rational.js";
import type { ValuationClass } from "../../market/classes.js";
import { InternalError } from "../../market/errors.js";
import { exactOptimum } from "../../optimum/solve.js";
import type { Budget } from "../../runtime/budget.js";
import { and, assert, real, relate } from "../../solvers/smt.js";
import { Z3Session } from "../../solvers/z3.js";
import { bestRatio, type FixedPricing } from "../best-ratio.js";
import { bestPricingMeasure, confirmHard } from "../counterexample.js";
import { anneal, easyMarket, type Found, type Quarry } from "../hunt/anneal.js";
import { marketOf, readFamily } from "../testing/generators.js";
import { expectAnswer } from "./guards.js";
import { learntHints } from "./hints/learnt.js";
import type { Argued, Size, Wanted } from "./proof.js";
import { declareRule, type Rule, ruleFrom } from "./symbolic/rules.js";
import { assertBadRun, CAP } from "./symbolic/runs.js";
import { Script, standalone } from "./symbolic/script.js";
import { declareOptimum, declareValues, fixValues, readValues, type Values } from "./symbolic/values.js";

export interface ClassQuestion extends Size {
  readonly class: ValuationClass;
  readonly pricing: FixedPricing;
}

/**
 * Removes the quantifier over prices, one rule at a time. Z3 looks for a market on which every rule so far does badly.
 * If the concrete engines price that market well, their prices become a new rule. When Z3 finds no market, the rules
 * between them price every market well.
 */
class Cover {
  readonly rules: Rule[] = [];
  private readonly session: Z3Session;
  private readonly values: Values;
  private readonly known = new Set<string>();

  constructor(
    private readonly question: ClassQuestion,
    public hardest: Found,
  ) {
    const script = new Script();
    this.values = declareValues(script, question.class, question);
    const opt = declareOptimum(script, this.values);
    script.comment("Neither the unit of money nor the buyers' places in the list matter");
    script.assert(relate(opt, "=", "1.0"));
    const tops = this.values.map((v) => v[question.items]);
    for (const [buyer, top] of tops.slice(1).entries()) script.assert(relate(tops[buyer], ">=", top));
    script.real(CAP);
    this.session = new Z3Session(`${script}`, "incremental", "outer");
  }

  /** Whether some market's best ratio is below `ratio`, or with "<=" at most that. Undefined when time runs out. */
  async exists(relation: "<" | "<=", ratio: Rational, budget: Budget): Promise<boolean | undefined> {
    const enough = (kept: Rational): boolean => (relation === "<" ? kept.ge(ratio) : kept.gt(ratio));
    while (enough(this.hardest.ratio)) {
      const stage = `looking for a market with a ratio ${relation} ${ratio}, after ${this.rules.length} rules`;
      const answer = await this.session.check(budget, stage, assert(relate(CAP, relation, real(ratio))));
      if (answer.status !== "sat") return answer.status === "unsat" ? false : undefined;
      const tables = readValues(answer.model, this.values);
      const best = await bestRatio(marketOf(tables), this.question.pricing, budget, enough);
      if (!best) return undefined;
      if (!enough(best.ratio)) this.hardest = { tables, ratio: best.ratio };
      else if (this.known.size === this.known.add(`${tables} ${relation} ${ratio}`).size) {
        throw new InternalError("Z3 offered a market that a rule already prices well");
      }
      const script = new Script();
      const rule = ruleFrom(
        tables,
        best.prices,
        best.prices.every((price) => price.eq(best.prices[0])),
      );
      const number = this.rules.push(rule);
      script.comment(`rule ${number}, where it is on offer, allows a run with a welfare of at most ${CAP}`);
      assertBadRun(script, this.values, declareRule(script, `r${number}`, this.values, rule), CAP);
      this.session.add(`${script}`);
    }
    return true;
  }

  /** No pricing beats the hardest market's ratio, so the encoding must admit that market at that ratio. */
  guard(budget: Budget): Promise<boolean> {
    const { tables, ratio } = this.hardest;
    const sorted = tables.toSorted((a, b) => compare(b[b.length - 1], a[a.length - 1]));
    const fixed = fixValues(this.values, sorted, exactOptimum(marketOf(tables)).lower);
    const question = and([fixed, relate(CAP, "=", real(ratio))]);
    return expectAnswer(this.session, question, "sat", "a ratio above the true one is not refuted", budget);
  }

  text(ratio: Rational): string {
    const { class: name, pricing, buyers, items } = this.question;
    const title = `Every ${name} market of ${buyers} buyers and ${items} items has a ${pricing} pricing that keeps ${ratio}.`;
    return standalone(title, [`${this.session.text}\n${assert(relate(CAP, "<", real(ratio)))}`]);
  }
}

/**
 * The largest ratio proved, which is the tightest if it meets the hardest market's. The tightest ratio is rational and
 * some market has it, so trying the simplest fraction in the bracket gets there in the end.
 */
async function tighten(cover: Cover, budget: Budget): Promise<Rational> {
  let lower = Rational.ZERO;
  let closing = true;
  while (lower.lt(cover.hardest.ratio) && !budget.spent) {
    const upper = cover.hardest.ratio;
    const below: boolean | undefined = closing ? await cover.exists("<", upper, budget.share(0.6)) : undefined;
    if (below === false) return upper;
    closing = below !== undefined;
    for (let round = 0; round < 2 && lower.lt(cover.hardest.ratio); round++) {
      const middle = simplestBetween(lower, cover.hardest.ratio);
      if ((await cover.exists("<=", middle, budget)) === false) lower = middle;
    }
  }
  return lower;
}

/** Annealing finds hard markets much sooner than Z3 does, except at the smallest sizes. */
async function firstHunt(quarry: Quarry, budget: Budget): Promise<Found> {
  const chains = quarry.family.buyers * quarry.family.items > 6 ? 4 : 1;
  let hardest = easyMarket(quarry.family);
  for (let chain = 0; chain < chains && !quarry.below?.gt(hardest.ratio); chain++) {
    const found = await anneal(quarry, { seed: 1, chain }, budget);
    if (found.ratio.lt(hardest.ratio)) hardest = found;
  }
  return hardest;
}

/** Whether every market of a class and size has a pricing that keeps `claim`; with no claim, the most that all keep. */
export async function proveClass(
  question: ClassQuestion,
  claim: Rational | undefined,
  wanted: Wanted,
  budget: Budget,
): Promise<Argued> {
  const { pricing } = question;
  const quarry = { family: readFamily(question), pricing, below: claim };
  const cover = new Cover(question, await firstHunt(quarry, budget.share(0.15)));
  const searching = budget.share(0.9);
  const refuted = claim && (await cover.exists("<", claim, searching));
  const proved = claim ? (refuted === false ? claim : undefined) : await tighten(cover, searching);
  const guarded = proved && (await cover.guard(budget));
  const lower = (guarded && proved) || Rational.ZERO;
  const guarantee = claim ?? lower;
  const common = {
    guarantee,
    method: `Z3 over real values, with ${cover.rules.length} pricing rule${cover.rules.length === 1 ? "" : "s"} learnt from concrete markets`,
    ...(wanted.smt && { smt: cover.text(guarantee) }),
    ...(guarded &&
      cover.rules.length > 0 && {
        argument: { claim: { ...question, guarantee: `${guarantee}` }, hints: learntHints(cover.rules) },
      }),
  };
  const guards = ["the assumptions are satisfiable, and any ratio above the hardest known market's is refuted"];
  const measure = bestPricingMeasure(question.class, pricing);
  if (refuted)
    return {
      verdict: "refuted",
      ...common,
      counterexample: await confirmHard(cover.hardest, measure, claim, budget, wanted),
    };
  if (claim)
    return proved && guarded ? { verdict: "certified", ...common, guards } : { verdict: "undecided", ...common };

  const hardest = await confirmHard(cover.hardest, measure, undefined, budget, wanted);
  if (hardest.ratio.lt(lower)) throw new InternalError("a market is harder than the ratio proved for its size");
  const figures = { ...common, ratio: lower, hardest };
  if (lower.eq(hardest.ratio)) return { verdict: "certified", ...figures, exact: true, guards };
  return { verdict: "undecided", ...figures, exact: false, bounds: { lower, upper: hardest.ratio } };
}
