// A market of unit-demand buyers in floats, which only steer the hunt. pricing/unit-demand has the exact form of this.

/** Rising values, and how many buyers have each for every item on sale. */
export interface Shares {
  readonly values: readonly number[];
  readonly shares: readonly number[];
}

const HALVINGS = 34;

/** About the limit of the best static ratio. */
export function sketchLimit({ values, shares }: Shares): number {
  const levels = values.length;
  const [later, laterWorth] = [new Array<number>(levels), new Array<number>(levels)];
  let [buyers, total, opt] = [0, 0, 0];
  for (let at = levels - 1; at >= 0; at--) {
    [later[at], laterWorth[at]] = [buyers, total];
    opt += values[at] * Math.max(0, Math.min(shares[at], 1 - buyers));
    buyers += shares[at];
    total += values[at] * shares[at];
  }
  const [served, worth] = [new Array<number>(levels + 1).fill(0), new Array<number>(levels + 1).fill(0)];
  const fits = (target: number): boolean => {
    let [needed, low] = [0, 0];
    for (let at = 0; at < levels; at++) {
      const missing = target - laterWorth[at];
      while (low < at && worth[low + 1] <= missing) low++;
      if (missing > 0) needed = Math.max(needed, later[at] + served[low] + (missing - worth[low]) / values[low]);
      const more = Math.min(shares[at], needed - served[at]);
      served[at + 1] = served[at] + more;
      worth[at + 1] = worth[at] + values[at] * more;
    }
    return needed <= 1;
  };
  let [low, high] = [0, 1];
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (low + high) / 2;
    if (fits(middle * opt)) low = middle;
    else high = middle;
  }
  return opt > 0 && Number.isFinite(total) ? high : 1;
}
