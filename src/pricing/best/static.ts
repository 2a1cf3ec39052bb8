import { everyone, type Run, simulate, typesAlong } from "../../adversary/bounds.js";
import { Rational } from "../../exact/rational.js";
import { InternalError } from "../../market/errors.js";
import { buyerCount, type PricedMarket, type ScaledMarket, scaleMarket, unscaled } from "../../market/scaled.js";
import type { KnownMarket, Prices } from "../../market/types.js";
import { type Point, valueAt } from "../../market/valuation.js";
import { memberQueue } from "../../optimum/allocation.js";
import type { Budget } from "../../runtime/budget.js";
import { Random } from "../../runtime/random.js";
import { and, assert, declare, or, sum, type Term } from "../../solvers/smt.js";
import { type Model, Z3Session } from "../../solvers/z3.js";
import { type StaticOrder, welfareRange } from "../../verdict/search.js";
import type { Interval } from "../../verdict/verdict.js";
import { declareLadder, MOST_LADDER_ITEMS, menuOf, readLadder, weaklyPrefers } from "./costs.js";
import { type Opening, Openings } from "./openings.js";
import { probe, type Trial } from "./uniform.js";

const SAMPLED_ORDERS = 40;
const MOST_BUYERS = 1500;
const MOST_SLOTS = 2500;
const STAGE = "best static prices";

/**
 * Counterexample-guided search for the best static prices. Z3 picks prices under which no known bad opening can
 * happen, and the exact search finds their worst run. When Z3 finds none, the best pricing seen is the best of all.
 */
export class StaticSearch {
  /** Whether Z3 has shown that no pricing does better. */
  proved = false;
  askedZ3 = false;
  private readonly scaled: ScaledMarket;
  private readonly learnt = new Map<Term, Opening>();
  private readonly declared = new Set<Term>();
  private readonly random = new Random(1);
  private ground = "";

  constructor(
    private readonly market: KnownMarket,
    private readonly order: StaticOrder,
    private readonly opt: Rational,
    public best: Trial,
  ) {
    this.scaled = scaleMarket(market);
  }

  get welfare(): Interval {
    const { lower } = welfareRange(this.best.question, this.best.finding);
    return { lower, upper: this.proved ? lower : this.opt };
  }

  /** Finds the worst case of these prices, and keeps them if they are the best so far. */
  async attempt(prices: Prices, order: StaticOrder, budget: Budget): Promise<Trial> {
    const { task, welfare, trial } = probe(this.market, prices, order, this.opt);
    await budget.run(task, () => ({ stage: STAGE, ...this.welfare }));
    if (welfare().lower.gt(this.welfare.lower)) this.best = trial();
    return trial();
  }

  async run(budget: Budget): Promise<void> {
    const { market, scaled, order } = this;
    const buyers = buyerCount(market);
    if (
      market.items > MOST_LADDER_ITEMS ||
      buyers > MOST_BUYERS ||
      (order === "best" && buyers * scaled.types.length > MOST_SLOTS)
    )
      return;
    this.ground = declareLadder(market.items) + (order === "best" ? declareSlots(scaled) : "");
    const session = new Z3Session(this.ground);
    const openings = new Openings(scaled);
    const menus = scaled.types.map(({ valuation }) => menuOf(valuation));
    while (this.welfare.lower.lt(this.opt)) {
      const answer = await session.check(budget, STAGE);
      this.askedZ3 ||= answer.status !== "unknown";
      this.proved = answer.status === "unsat";
      if (answer.status !== "sat") return;
      const arrivals = order === "best" ? readSlots(answer.model, scaled) : order;
      const { question, finding } = await this.attempt(readLadder(answer.model, market.items), arrivals, budget);
      const limit = this.welfare.lower;
      const isBad = (run: Run): boolean => unscaled(run.welfare, question.priced).le(limit);
      if (!isBad(finding.run)) return;
      const before = this.learnt.size;
      for (const run of [finding.run, ...this.sampleRuns(question.priced, arrivals).filter(isBad)]) {
        session.add(this.forbid(openings.of(run, limit, order === "worst"), menus));
      }
      if (this.learnt.size === before) throw new InternalError("Z3 chose prices that allow a run it had to avoid");
    }
  }

  /** A few of the learnt openings that are enough for the proof. */
  async defeats(budget: Budget): Promise<Opening[]> {
    let kept = [...this.learnt.keys()].sort((a, b) => b.length - a.length);
    const session = new Z3Session(this.ground);
    for (let chunk = Math.ceil(kept.length / 2); chunk >= 1 && !budget.spent; chunk = Math.floor(chunk / 2)) {
      for (let at = 0; at < kept.length && !budget.spent; ) {
        const fewer = kept.toSpliced(at, chunk);
        if ((await session.check(budget, "shortening the proof", assert(and(fewer)))).status === "unsat") kept = fewer;
        else at += chunk;
      }
    }
    return kept.reverse().flatMap((clause) => this.learnt.get(clause) ?? []);
  }

  /** Learning several runs a round saves calls to Z3. */
  private sampleRuns(priced: PricedMarket, arrivals: StaticOrder): Run[] {
    if (typeof arrivals !== "string") return [simulate(priced, typesAlong(priced, arrivals), "most")];
    const order = everyone(priced);
    return Array.from({ length: SAMPLED_ORDERS }, () =>
      simulate(priced, this.random.shuffle(order), this.random.pick(["least", "most"] as const)),
    );
  }

  /** The clause "some step of this opening is strictly beaten by another quantity", with what it needs declared. */
  private forbid(opening: Opening, menus: readonly Point[][]): string {
    let text = "";
    let sold = 0;
    const steps = opening.moves.flatMap(({ type, quantity }, turn): Term[] => {
      const name = `takes_${type}_${sold}_${quantity}`;
      if (!this.declared.has(name)) {
        const taken = { quantity, value: valueAt(this.scaled.types[type].valuation, quantity) };
        const rivals = menus[type].filter(
          (rival) => rival.quantity !== quantity && sold + rival.quantity <= this.market.items,
        );
        text += `\n${declare(name, "Bool")}${assert(`(=> ${and(rivals.map((rival) => weaklyPrefers(sold, taken, rival)))} ${name})`)}`;
        this.declared.add(name);
      }
      sold += quantity;
      return this.order === "best" ? [slot(turn, type), name] : [name];
    });
    this.ground += text;
    const clause = or([...new Set(steps)].map((step) => `(not ${step})`));
    if (this.learnt.has(clause)) return text;
    this.learnt.set(clause, opening);
    return text + assert(clause);
  }
}

const slot = (turn: number, type: number): Term => `slot_${turn}_${type}`;

/** When the seller picks the order, Z3 picks it along with the prices: one type for each turn. */
function declareSlots({ market, types }: ScaledMarket): string {
  const grid = Array.from({ length: buyerCount(market) }, (_, turn) => types.map((_, type) => slot(turn, type)));
  const exactly = (count: number, names: Term[]): string =>
    assert(`(= ${sum(names.map((name) => `(ite ${name} 1 0)`))} ${count})`);
  return [
    ...grid.flat().map((name) => declare(name, "Bool")),
    ...grid.map((row) => exactly(1, row)),
    ...types.map(({ count }, type) =>
      exactly(
        count,
        grid.map((row) => row[type]),
      ),
    ),
  ].join("\n");
}

function readSlots(model: Model, scaled: ScaledMarket): number[] {
  const next = memberQueue(scaled);
  return Array.from({ length: buyerCount(scaled.market) }, (_, turn) =>
    next(scaled.types.findIndex((_, type) => model(slot(turn, type)).eq(Rational.ONE))),
  );
}
