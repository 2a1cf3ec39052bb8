import { everyone, type Run, simulate, typesAlong } from "../../adversary/bounds.js";
import type { Rational } from "../../exact/rational.js";
import type { BadPlay } from "../../game/rules.js";
import { type PricedMarket, scaleMarket, unscaled } from "../../market/scaled.js";
import type { KnownMarket, Prices } from "../../market/types.js";
import { modelOf } from "../../models/of.js";
import { memberQueue } from "../../optimum/allocation.js";
import type { Budget } from "../../runtime/budget.js";
import { Random } from "../../runtime/random.js";
import { type StaticOrder, welfareRange } from "../../verdict/search.js";
import type { Interval } from "../../verdict/verdict.js";
import { type Contest, PriceLoop } from "./loop.js";
import { Openings } from "./openings.js";
import { probe, type Trial } from "./uniform.js";

const SAMPLED_ORDERS = 40;

/** The best static prices for known buyers, whose bad plays are the openings of bad runs. */
export class StaticSearch implements Contest {
  readonly stage: string = "best static prices";
  /** Set once no pricing can do better: openings of which all prices allow one, or none if the best keeps OPT. */
  cover?: readonly BadPlay[];
  loop?: PriceLoop;
  private openings?: Openings;
  private readonly random = new Random(1);

  constructor(
    private readonly market: KnownMarket,
    private readonly order: StaticOrder,
    private readonly opt: Rational,
    public best: Trial,
  ) {}

  get welfare(): Interval {
    const { lower } = welfareRange(this.best.question, this.best.finding);
    return { lower, upper: this.cover ? lower : this.opt };
  }

  get open(): boolean {
    return this.welfare.lower.lt(this.opt);
  }

  async run(budget: Budget): Promise<void> {
    this.loop = this.open ? PriceLoop.of(modelOf(this.market), this.order === "best") : undefined;
    this.cover = this.open ? await this.loop?.run(this, budget) : [];
  }

  /** Finds the worst case of these prices, and keeps them if they are the best so far. */
  async consider(prices: Prices, order: StaticOrder, budget: Budget): Promise<Trial> {
    const { task, welfare, trial } = probe(this.market, prices, order, this.opt);
    await budget.run(task, () => ({ stage: this.stage, ...this.welfare }));
    if (welfare().lower.gt(this.welfare.lower)) this.best = trial();
    return trial();
  }

  async attempt(prices: Prices, types: readonly number[] | undefined, budget: Budget): Promise<BadPlay[]> {
    const scaled = scaleMarket(this.market);
    const arrivals = types?.map(memberQueue(scaled)) ?? this.order;
    const { question, finding } = await this.consider(prices, arrivals, budget);
    const limit = this.welfare.lower;
    const isBad = (run: Run): boolean => unscaled(run.welfare, question.priced).le(limit);
    if (!isBad(finding.run)) return [];
    this.openings ??= new Openings(scaled);
    const { openings } = this;
    const runs = [finding.run, ...this.sampleRuns(question.priced, arrivals).filter(isBad)];
    return runs.map((run) => openings.of(run, limit, this.order === "worst"));
  }

  /** Learning several runs a round saves calls to Z3. */
  private sampleRuns(priced: PricedMarket, arrivals: StaticOrder): Run[] {
    if (typeof arrivals !== "string") return [simulate(priced, typesAlong(priced, arrivals), "most")];
    const order = everyone(priced);
    return Array.from({ length: SAMPLED_ORDERS }, () =>
      simulate(priced, this.random.shuffle(order), this.random.pick(["least", "most"] as const)),
    );
  }
}
