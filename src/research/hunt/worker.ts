import { Rational } from "../../exact/rational.js";
import { Budget } from "../../runtime/budget.js";
import type { Tables } from "../tables.js";
import { anneal, type Quarry } from "./anneal.js";

/** Messages between threads lose classes, so fractions travel as pairs. */
export type Fraction = readonly [bigint, bigint];

export interface ChainRequest extends Omit<Quarry, "below"> {
  readonly below?: Fraction;
  readonly seed: number;
  readonly chain: number;
  /** Its one entry is set when the hunt ends. */
  readonly stop: Int32Array;
}

export interface ChainReply {
  readonly tables: Tables;
  readonly ratio: Fraction;
}

export default async function runChain(request: ChainRequest): Promise<ChainReply> {
  const stopping = new AbortController();
  const onProgress = (): void => {
    if (Atomics.load(request.stop, 0) > 0) stopping.abort();
  };
  onProgress();
  const budget = Budget.of({ timeout: Infinity, signal: stopping.signal, onProgress });
  const { tables, ratio } = await anneal(
    { ...request, below: request.below && Rational.of(...request.below) },
    request,
    budget,
  );
  return { tables, ratio: [ratio.numerator, ratio.denominator] };
}
