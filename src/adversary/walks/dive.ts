import type { Random } from "../../runtime/random.js";
import type { Task } from "../../runtime/task.js";
import type { Lagrangian } from "../paths/lagrangian.js";
import type { Offer } from "../paths/offers.js";
import { Ascent } from "./ascent.js";
import { Lattice } from "./lattice.js";

/** The share of the items still open that is settled between two tunings; and the same after a setback. */
const STRIDE = 0.04;
const SLOW_STRIDE = 0.008;
const PATIENCE = { rounds: 4, gain: 0.003 };
/** In temperatures: what makes each dive a little different; and how far the soft bound may rise for a purchase, and in a stride. */
const NOISE = 0.5;
const ENTROPY = 5;
const JUMP = 10;
const MOST_SETBACKS_IN_A_ROW = 10;
const MOST_SETBACKS = 100;

export interface Dive {
  readonly end: number;
  readonly multipliers: Float64Array;
  readonly temperature: number;
  /** The purchases to begin with. */
  readonly opening: readonly Offer[];
  /** No path that costs this many units is of interest. */
  readonly limit: number;
}

/** A point to come back to: so many purchases settled, and the soft bound with their cost. */
interface Mark {
  readonly settled: number;
  readonly multipliers: Float64Array;
  readonly estimate: number;
}

/**
 * Builds a path that overuses no type: it takes the likeliest purchases, a few at a time, and retunes for the rest.
 * Where the bound then jumps, as when a buyer who must come has missed her chance, it steps back and goes more slowly.
 */
export function* dive(model: Lagrangian, plan: Dive, random: Random): Task<Offer[]> {
  const { end, temperature } = plan;
  const ascent = new Ascent(model, model.eagerAt(end), temperature, plan.multipliers);
  const path = [...plan.opening];
  const latticeAfterPath = (): Lattice => {
    const left = Float64Array.from(model.counts);
    for (const { type } of path) left[type]--;
    return new Lattice(
      model,
      path.reduce((sold, { quantity }) => sold + quantity, 0),
      end,
      left,
    );
  };
  const marks: Mark[] = [];
  let [lattice, trouble, setbacks, total] = [latticeAfterPath(), 0, 0, 0];
  while (lattice.sold < end) {
    const cost = path.reduce((sum, { value }) => sum + model.toUnits(value), 0);
    const mark = marks.at(-1);
    const rise = ENTROPY * (path.length - (mark?.settled ?? 0)) + JUMP * 2 ** setbacks;
    const limit = Math.min(plan.limit, (mark?.estimate ?? Infinity) + temperature * rise) - cost;
    const bound = yield* ascent.tune(lattice, { rounds: PATIENCE.rounds + setbacks, gain: PATIENCE.gain, limit });
    if (bound >= limit) {
      if (!mark || ++total > MOST_SETBACKS || setbacks >= MOST_SETBACKS_IN_A_ROW) break;
      trouble = Math.max(trouble, lattice.sold);
      const [back] = marks.splice(-1 - setbacks++);
      path.length = back.settled;
      ascent.multipliers = back.multipliers;
      lattice = latticeAfterPath();
      continue;
    }
    if (lattice.sold > trouble) setbacks = 0;
    marks.push({ settled: path.length, multipliers: ascent.multipliers, estimate: cost + bound });
    const stop = lattice.sold + (setbacks > 0 ? SLOW_STRIDE : STRIDE) * (end - lattice.sold);
    while (lattice.sold < stop) {
      const noise = Array.from({ length: 8 }, () => (NOISE + setbacks) * temperature * random.fraction());
      const index = lattice.takeLikeliest(ascent.multipliers, noise);
      if (index === undefined) break;
      path.push(model.offers[index]);
    }
    lattice = lattice.trimmed();
  }
  return path;
}
