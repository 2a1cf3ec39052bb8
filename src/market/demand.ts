import type { Curve } from "./scaled.js";

export interface Demand {
  readonly utility: bigint;
  /** The best quantities, as rising pairs of first and last: [1, 1, 3, 5] is 1, 3, 4 or 5. */
  readonly ranges: readonly number[];
}

/** A buyer's best responses once `sold` items are gone. Utility is linear between breakpoints and tier ends. */
export function demand(valuation: Curve, ladder: Curve, sold: number): Demand {
  let ranges = [0, 0];
  let best = 0n;
  let utility = 0n;
  let quantity = 0;
  let step = 0;
  for (let tier = ladder.segmentAfter(sold); tier < ladder.ends.length; ) {
    const sated = step === valuation.ends.length;
    if (sated && ladder.slopes[tier] > 0n) break;
    const tierEnd = ladder.ends[tier] - sold;
    const end = sated ? tierEnd : Math.min(valuation.ends[step], tierEnd);
    const slope = sated ? 0n : valuation.slopes[step] - ladder.slopes[tier];
    utility += end - quantity === 1 ? slope : slope * BigInt(end - quantity);
    if (utility > best) {
      best = utility;
      ranges = [end, end];
    } else if (utility === best) {
      if (slope === 0n) ranges[ranges.length - 1] = end;
      else ranges.push(end, end);
    }
    quantity = end;
    if (end === tierEnd) tier++;
    if (!sated && end === valuation.ends[step]) step++;
  }
  return { utility: best, ranges };
}

export function most({ ranges }: Demand): number {
  return ranges[ranges.length - 1];
}

/** Every best quantity, one by one. For small supplies only. */
export function quantitiesOf({ ranges }: Demand): number[] {
  const quantities: number[] = [];
  for (let index = 0; index < ranges.length; index += 2) {
    for (let quantity = ranges[index]; quantity <= ranges[index + 1]; quantity++) quantities.push(quantity);
  }
  return quantities;
}
