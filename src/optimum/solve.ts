import { refuse } from "../market/fields.js";
import { type ScaledMarket, scaleMarket } from "../market/scaled.js";
import type { KnownMarket } from "../market/types.js";
import type { Budget } from "../runtime/budget.js";
import { finish } from "../runtime/task.js";
import { type Optimum, OptimumSearch } from "./exact.js";
import { proposeAllocation } from "./program.js";

export interface SolvedOptimum extends Optimum {
  /** Whether GLPK came back with an allocation. */
  readonly glpk: boolean;
}

/** GLPK proposes an allocation, and the exact search confirms or repairs it. */
export async function solveOptimum(market: KnownMarket, budget: Budget): Promise<SolvedOptimum> {
  const scaled = scaleMarket(market);
  const proposal = await proposeAllocation(scaled, budget.share(0.5));
  const search = new OptimumSearch(scaled, proposal);
  await budget.run(search.run(), () => ({ stage: "confirming OPT" }));
  return { ...search.result(), glpk: proposal !== undefined };
}

const optima = new WeakMap<ScaledMarket, Optimum>();

/** OPT by the exact search alone, for synchronous callers. */
export function exactOptimum(market: KnownMarket): Optimum {
  const scaled = scaleMarket(market);
  const known = optima.get(scaled);
  if (known) return known;
  const search = new OptimumSearch(scaled);
  finish(search.run());
  const result = search.result();
  if (!result.lower.eq(result.upper))
    refuse(market.source, "OPT is past the search's memory limit; `optimum` gives bounds");
  optima.set(scaled, result);
  return result;
}
