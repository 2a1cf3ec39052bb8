import { Rational } from "../../exact/rational.js";
import { CLASSES, type ValuationClass } from "../../market/classes.js";
import { readChoice, readWhole, required } from "../../market/fields.js";
import type { Market, Numeric } from "../../market/types.js";
import { Budget, type RunOptions } from "../../runtime/budget.js";
import { readJobs, startPool } from "../../runtime/pool.js";
import { type EngineName, readRatio } from "../../verdict/verdict.js";
import { FIXED_PRICINGS, type FixedPricing } from "../best-ratio.js";
import { bestPricingMeasure, confirmHard, type HardMarket } from "../counterexample.js";
import type { Size } from "../prove/proof.js";
import { marketOf, readFamily } from "../testing/generators.js";
import { easyMarket, type Found } from "./anneal.js";
import type { ChainReply, ChainRequest } from "./worker.js";

const MOST = { buyers: 10, items: 30, chains: 2 ** 20 };
const TICK_MS = 50;

export interface HuntOptions extends RunOptions {
  readonly class: ValuationClass;
  readonly pricing: FixedPricing;
  readonly buyers: Numeric;
  readonly items: Numeric;
  /** The hunt ends at a market whose best ratio is below this. Without it, it runs to the time limit. */
  readonly ratio?: Numeric;
  /** 1 by default. */
  readonly seed?: Numeric;
  /** Stop after this many annealing chains. The same seed then gives the same market on every machine. */
  readonly chains?: Numeric;
  /** Threads; by default one for each core. */
  readonly jobs?: Numeric;
  /** Called with each market that is harder than all before it, before any shrinking. */
  readonly onRecord?: (market: Market, ratio: Rational) => void | Promise<void>;
}

/** A hunt proves no ratio, so it is never "certified". */
export type Hunt = (
  | { readonly verdict: "refuted"; readonly guarantee: Rational; readonly counterexample: HardMarket }
  | { readonly verdict: "undecided"; readonly guarantee?: Rational; readonly hardest: HardMarket }
) &
  Size & {
    readonly class: ValuationClass;
    readonly pricing: FixedPricing;
    /** The exact best ratio of the market returned. */
    readonly ratio: Rational;
    readonly seed: number;
    /** How many chains were looked at. */
    readonly chains: number;
    readonly engines: readonly EngineName[];
  };

/** A seeded search, on all cores, for a market of a class whose best pricing is bad. */
export async function hunt(options: HuntOptions): Promise<Hunt> {
  const budget = Budget.of(options);
  const family = readFamily({
    class: readChoice(required(options.class, "class"), "class", CLASSES),
    buyers: readWhole(required(options.buyers, "buyers"), "buyers", 1, MOST.buyers),
    items: readWhole(required(options.items, "items"), "items", 1, MOST.items),
  });
  const pricing = readChoice(required(options.pricing, "pricing"), "pricing", FIXED_PRICINGS);
  const claim = readRatio(options.ratio);
  const seed = readWhole(options.seed ?? 1, "seed", 0, 2 ** 32);
  const limit = readWhole(options.chains ?? MOST.chains, "chains", 1, MOST.chains);
  const jobs = Math.min(readJobs(options.jobs), limit);

  const searching = budget.slice(Math.max(budget.secondsLeft * 0.92, budget.secondsLeft - 10));
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const request = { family, pricing, seed, stop, below: claim && ([claim.numerator, claim.denominator] as const) };
  const pool = await startPool<ChainRequest, ChainReply>("research/hunt/worker.js", jobs);
  const running: Promise<ChainReply>[] = [];
  let [record, chains]: [Found, number] = [easyMarket(family), 0];
  let fault: { error: unknown } | undefined;
  const timer = setInterval(() => {
    try {
      budget.report({ stage: `${chains} chains, lowest ratio ${record.ratio}` });
    } catch (error) {
      fault = { error };
    }
    if (searching.spent || fault) Atomics.store(stop, 0, 1);
  }, TICK_MS);
  try {
    // Chains are read in their own order, so that the number of cores does not change the answer.
    while (!(claim && record.ratio.lt(claim))) {
      while (running.length < 2 * jobs && chains + running.length < limit && stop[0] === 0) {
        running.push(pool.run({ ...request, chain: chains + running.length }));
        running.at(-1)?.catch(() => {});
      }
      const found = await running.shift();
      if (!found) break;
      chains++;
      if (Rational.of(...found.ratio).ge(record.ratio)) continue;
      record = { tables: found.tables, ratio: Rational.of(...found.ratio) };
      await options.onRecord?.(marketOf(record.tables), record.ratio);
    }
  } finally {
    clearInterval(timer);
    await pool.destroy();
  }
  if (fault) throw fault.error;

  const refuted = claim && record.ratio.lt(claim) ? claim : undefined;
  const hardest = await confirmHard(record, bestPricingMeasure(family.class, pricing), refuted, budget);
  const { class: name, buyers, items } = family;
  const engines: EngineName[] = pricing === "static" && hardest.ratio.lt(1) ? ["z3", "search"] : ["search"];
  const common = { class: name, pricing, buyers, items, ratio: hardest.ratio, seed, chains, engines };
  if (claim && hardest.ratio.lt(claim))
    return { verdict: "refuted", guarantee: claim, counterexample: hardest, ...common };
  return { verdict: "undecided", ...(claim && { guarantee: claim }), hardest, ...common };
}
