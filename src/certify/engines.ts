import { type OrderBounds, searchBestOrder } from "../adversary/best-order.js";
import { Bounds, everyone, type Run, simulate, typesAlong } from "../adversary/bounds.js";
import { encodeRuns, stepCount } from "../adversary/encoding.js";
import { greedyRun } from "../adversary/local-search.js";
import { boundByRevenue } from "../adversary/revenue.js";
import { searchWorstRun, searchWorstTies } from "../adversary/search.js";
import { askZ3, bestOrderByZ3, descend } from "../adversary/z3.js";
import type { LowerBoundProof } from "../checker/format.js";
import type { Rational } from "../exact/rational.js";
import { InternalError } from "../market/errors.js";
import { buyerCount, type PricedMarket, unscaled } from "../market/scaled.js";
import type { Budget, Status } from "../runtime/budget.js";
import { atMost, type Task, until } from "../runtime/task.js";
import type { EngineName } from "./verdict.js";

export const ENGINES = ["auto", "z3", "search"] as const;
export type Engine = (typeof ENGINES)[number];

const Z3_SECONDS = 4;
const FEW_BUYERS = 6;
/** Once a claim is settled, the search has this long in all to find the exact figure too. */
const PATIENCE_SECONDS = 0.5;

export type StaticOrder = "worst" | "best" | readonly number[];

export interface Question {
  readonly priced: PricedMarket;
  readonly order: StaticOrder;
  /** An upper bound on OPT. */
  readonly opt: Rational;
  /** The welfare that settles the user's claim, if the search may stop there. */
  readonly goal?: Rational;
  readonly wantsProof?: boolean;
}

/** Bounds on the welfare, on the market's scale. `run` is the worst one found, in the order that was chosen. */
export interface Finding {
  readonly lower: bigint;
  readonly upper: bigint;
  readonly run: Run;
  readonly proof: LowerBoundProof;
  readonly method: string;
  readonly engines: readonly EngineName[];
}

/** Answers with the engine asked for. Where two engines run, they must agree. */
export async function findWelfare(question: Question, engine: Engine, budget: Budget): Promise<Finding> {
  if (engine === "search") return bySearch(question, budget);
  if (engine === "auto") {
    // A few buyers on a huge supply can be too many states for the search, and easy for Z3.
    const z3MayFinish =
      !question.wantsProof && question.order !== "best" && buyerCount(question.priced.market) <= FEW_BUYERS;
    const finding = await bySearch(question, z3MayFinish ? budget.share(0.3) : budget);
    const open = finding.lower < finding.upper && z3MayFinish;
    return open ? byZ3(question, budget, finding) : confirm(question, finding, budget);
  }
  if (!question.wantsProof) return byZ3(question, budget);
  // Z3 leaves no proof that the checker can read, so a certificate needs the search as well.
  const second = await byZ3(question, budget.share(0.7));
  const finding = await bySearch(question, budget);
  if (second.upper < finding.lower || finding.upper < second.lower) throw disagreement(question, finding, second.upper);
  return { ...finding, engines: [...second.engines, ...finding.engines] };
}

function start({ priced, order, goal }: Question): { bounds: Bounds; types?: number[] } {
  const types = typeof order === "string" ? undefined : typesAlong(priced, order);
  const run = types ? simulate(priced, types, "least") : greedyRun(priced);
  return { bounds: new Bounds(run, goal?.mul(priced.scale).ceil()), types };
}

function statusOf(priced: PricedMarket, stage: string, lower: bigint, upper: bigint): Status {
  return { stage, lower: unscaled(lower, priced), upper: unscaled(upper, priced) };
}

async function bySearch(question: Question, budget: Budget): Promise<Finding> {
  const { priced, order } = question;
  const { bounds, types } = start(question);
  const patience = budget.slice(PATIENCE_SECONDS);
  if (order === "best") {
    const best: OrderBounds = { upper: question.opt.mul(priced.scale).floor() };
    const reached = (): bigint => best.run?.welfare ?? 0n;
    const settled = (): boolean => bounds.goal !== undefined && reached() >= bounds.goal && patience.spent;
    await budget.run(until(searchBestOrder(priced, best), settled), () =>
      statusOf(priced, "best order", reached(), best.upper),
    );
    return fromOrders(question, best, "search over all orders", ["search"], budget);
  }
  const task: Task = types ? searchWorstTies(priced, types, bounds) : searchWorstRun(priced, bounds);
  const settled = (): boolean => bounds.exact || (bounds.settled && patience.spent);
  await budget.run(until(task, settled), () => statusOf(priced, "worst run", bounds.lower, bounds.upper));
  return fromBounds(bounds, ["search"]);
}

async function byZ3(question: Question, budget: Budget, earlier?: Finding): Promise<Finding> {
  const { priced, order } = question;
  if (order === "best") {
    const best: OrderBounds = { upper: question.opt.mul(priced.scale).floor() };
    return fromOrders(question, best, "Z3", (await bestOrderByZ3(priced, best, budget)) ? ["z3"] : [], budget);
  }
  const { bounds, types } = start(question);
  if (earlier) {
    bounds.offer(earlier.run);
    bounds.raise(earlier.lower, earlier.proof, earlier.method);
  }
  const engines: EngineName[] = (await descend(priced, types, bounds, budget)) ? ["z3"] : [];
  return fromBounds(bounds, [...engines, ...(earlier?.engines ?? [])]);
}

function fromBounds({ lower, upper, run, proof, method }: Bounds, engines: EngineName[]): Finding {
  if (lower > upper) throw new InternalError(`a run beats the lower bound from the ${method}`);
  return { lower, upper, run, proof, method, engines };
}

async function fromOrders(
  { priced }: Question,
  { run, upper }: OrderBounds,
  method: string,
  engines: EngineName[],
  budget: Budget,
): Promise<Finding> {
  if (run) return { lower: run.welfare, upper, run, proof: { rule: "exhaustion" }, method, engines };
  const bounds = new Bounds(simulate(priced, everyone(priced), "least"));
  await budget.run(atMost(boundByRevenue(priced, bounds), 8), () => ({ stage: "bounding every order" }));
  return { ...fromBounds(bounds, engines), upper };
}

/** Has Z3 confirm that no run is below the search's lower bound, where it stands a chance in a few seconds. */
async function confirm(question: Question, finding: Finding, budget: Budget): Promise<Finding> {
  const { priced } = question;
  const buyers = buyerCount(priced.market);
  const order = question.order === "worst" ? undefined : finding.run.moves.map(({ type }) => type);
  const small = order ? buyers <= 40 : buyers <= FEW_BUYERS || (priced.types.length <= 12 && stepCount(priced) <= 4000);
  const encoding = small && !budget.spent ? encodeRuns(priced, order) : undefined;
  const answer = encoding ? await askZ3(priced, encoding, finding.lower - 1n, budget.slice(Z3_SECONDS)) : "unknown";
  if (answer === "unknown") return finding;
  if (answer !== "none") throw disagreement(question, finding, answer.welfare);
  return { ...finding, engines: ["z3", ...finding.engines] };
}

function disagreement({ priced }: Question, { lower, upper }: Finding, other: bigint): InternalError {
  const [low, high, found] = [lower, upper, other].map((amount) => unscaled(amount, priced));
  return new InternalError(
    `the engines disagree: the search puts the welfare in [${low}, ${high}], and Z3 at ${found}`,
  );
}
