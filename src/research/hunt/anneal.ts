import { Rational } from "../../exact/rational.js";
import type { Budget } from "../../runtime/budget.js";
import { Random } from "../../runtime/random.js";
import { bestRatio, type FixedPricing } from "../best-ratio.js";
import type { Tables } from "../tables.js";
import { type Family, marketOf, randomDraft } from "../testing/generators.js";
import { mutate } from "./mutation.js";
import { type Draft, Sketch } from "./sketch.js";

const STEPS_PER_VALUE = { uniform: 1500, static: 400 };
const [HOT, COLD] = [0.03, 0.001];
const SCALES = [6, 12, 24, 60];

export interface Quarry {
  readonly family: Required<Family>;
  readonly pricing: FixedPricing;
  /** A ratio below this ends the search. */
  readonly below?: Rational;
}

/** A market with the exact ratio of its best pricing. */
export interface Found {
  readonly tables: Tables;
  readonly ratio: Rational;
}

/** Additive buyers alike, for whom one low price keeps everything. */
export function easyMarket({ buyers, items }: Pick<Family, "buyers" | "items">): Found {
  const tables = Array.from({ length: buyers }, () => Array.from({ length: items }, (_, k) => BigInt(k + 1)));
  return { tables, ratio: Rational.ONE };
}

/**
 * One chain of simulated annealing toward a low best ratio. It depends only on its seed and number, time allowing.
 * Floats steer it; each record is measured exactly, and prices that the floats missed are handed back to them.
 */
export async function anneal(
  { family: given, pricing, below }: Quarry,
  { seed, chain }: { seed: number; chain: number },
  budget: Budget,
): Promise<Found> {
  const random = new Random(seed * 2 ** 20 + chain);
  const family = { ...given, maxMarginal: SCALES[chain % SCALES.length] * Math.ceil(given.items / 6) };
  const sketch = new Sketch(family.buyers, family.items, random);
  const steps = STEPS_PER_VALUE[pricing] * family.buyers * family.items;
  const measured = new Map<string, number>();
  let record = easyMarket(family);
  const measure = async (draft: Draft): Promise<number> => {
    const tables = draft.map((own) => own.map(BigInt));
    const best = await bestRatio(marketOf(tables), pricing, budget);
    if (!best) return 1;
    if (best.ratio.lt(record.ratio)) record = { tables, ratio: best.ratio };
    sketch.remember(best.prices.map((price) => price.toNumber()));
    measured.set(draft.join(";"), best.ratio.toNumber());
    return best.ratio.toNumber();
  };

  let [current, level] = [randomDraft(random, family), 1];
  for (let step = 0; step < steps && !(below && record.ratio.lt(below)); step++) {
    if (step % 64 === 0 && !(await budget.pause(() => ({ stage: "looking for a hard market" })))) break;
    const tolerated = level - HOT * (COLD / HOT) ** (step / steps) * Math.log(1 - random.fraction());
    const next = mutate(current, family, random);
    let ratio = sketch.ratio(next, pricing === "uniform", tolerated);
    if (ratio < record.ratio.toNumber() - 1e-9) ratio = measured.get(next.join(";")) ?? (await measure(next));
    if (ratio <= tolerated) [current, level] = [next, ratio];
  }
  return record;
}
