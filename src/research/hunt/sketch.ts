import type { Random } from "../../runtime/random.js";

const TINY = 1e-9;
const POOL = 12;
const TRIES = 250;

/** v(1), ..., v(m) for each buyer. */
export type Draft = readonly (readonly number[])[];

/** Quick floating-point guesses at the best ratio of small markets. They steer a hunt and decide nothing. */
export class Sketch {
  private readonly values: Float64Array;
  private readonly costs: Float64Array;
  private readonly least: Float64Array;
  private readonly liked: Int32Array;
  private readonly width: number;
  private opt = 0;
  /** Price lists that did well lately, as shares of OPT. */
  private readonly pool: number[][] = [];

  constructor(
    private readonly buyers: number,
    private readonly items: number,
    private readonly random: Random,
  ) {
    this.width = items + 1;
    this.values = new Float64Array(buyers * this.width);
    this.costs = new Float64Array(this.width);
    this.least = new Float64Array(2 ** buyers * this.width);
    this.liked = new Int32Array(buyers * this.width);
  }

  /** The best ratio that it finds. It gives up looking once that is above `enough`. */
  ratio(draft: Draft, uniform: boolean, enough: number): number {
    this.load(draft);
    if (this.opt === 0) return 1;
    const goal = Math.min(enough + TINY, 1 - TINY) * this.opt;
    const slopes = this.slopes();
    let [best, prices] = [0, [0]];
    for (let index = slopes.length - 1; index >= 0 && best <= goal; index--) {
      const price = (slopes[index] + (slopes[index + 1] ?? 2 * slopes[index] + 1)) / 2;
      const welfare = this.welfare([price]);
      if (welfare > best) [best, prices] = [welfare, [price]];
    }
    return (uniform || best > goal ? best : this.climb(prices[0], best, slopes, goal)) / this.opt;
  }

  /** Keeps prices for the market last loaded, to try on its neighbours. */
  remember(prices: readonly number[]): void {
    if (this.pool.unshift(prices.map((price) => price / this.opt)) > POOL) this.pool.pop();
  }

  private load(draft: Draft): void {
    const { width } = this;
    const optima = new Float64Array(width);
    for (const [buyer, own] of draft.entries()) {
      this.values.set(own, buyer * width + 1);
      for (let supply = this.items; supply > 0; supply--) {
        for (let k = 1; k <= supply; k++) optima[supply] = Math.max(optima[supply], optima[supply - k] + own[k - 1]);
      }
    }
    this.opt = optima[this.items];
  }

  /** The uniform prices at which demand changes, rising. */
  private slopes(): number[] {
    const found = [0];
    for (let at = 0; at < this.values.length; at++) {
      let slope = Infinity;
      for (let back = 1; back <= at % this.width; back++)
        slope = Math.min(slope, (this.values[at] - this.values[at - back]) / back);
      if (slope < Infinity && !found.includes(slope)) found.push(slope);
    }
    return found.sort((a, b) => a - b);
  }

  /** A random walk over static prices that never steps down. */
  private climb(flat: number, start: number, slopes: readonly number[], goal: number): number {
    const { random, items } = this;
    let [best, prices] = [start, new Array<number>(items).fill(flat)];
    for (let tried = 0; tried < TRIES && best <= goal; tried++) {
      const next = this.pool[tried]?.map((share) => share * this.opt) ?? prices.slice();
      if (tried >= this.pool.length) {
        const from = random.integer(0, items - 1);
        const level = random.fraction() < 0.5 ? random.pick(slopes) : next[from];
        const spread = random.pick([0.001, 0.03, 0.3, 1]);
        const price = Math.abs((level || slopes[1] / 2) * (1 + spread * (2 * random.fraction() - 1)));
        next
          .fill(price, from, random.fraction() < 0.5 ? from + 1 : random.integer(from + 1, items))
          .sort((a, b) => a - b);
      }
      const welfare = this.welfare(next);
      if (welfare >= best) [best, prices] = [welfare, next];
    }
    if (best > start && best <= goal) this.remember(prices);
    return best;
  }

  /** The worst case of rising prices, or of one price, over the sets of buyers who have come. */
  private welfare(prices: readonly number[]): number {
    const { buyers, width, values, costs, least, liked } = this;
    for (let item = 0; item < this.items; item++) costs[item + 1] = costs[item] + prices[prices.length > 1 ? item : 0];
    liked.fill(0);
    least.fill(Infinity)[0] = 0;
    const last = least.length - width;
    for (let at = 0; at < last; at++) {
      if (least[at] === Infinity) continue;
      const sold = at % width;
      const came = (at - sold) / width;
      for (let buyer = 0; buyer < buyers; buyer++) {
        if ((came >> buyer) & 1) continue;
        const own = buyer * width;
        liked[own + sold] ||= this.demand(own, sold);
        for (let choices = liked[own + sold]; choices > 0; choices &= choices - 1) {
          const k = 31 - Math.clz32(choices & -choices);
          const next = at + (width << buyer) + k;
          least[next] = Math.min(least[next], least[at] + values[own + k]);
        }
      }
    }
    let worst = Infinity;
    for (let at = last; at < least.length; at++) worst = Math.min(worst, least[at]);
    return worst;
  }

  /** Her best quantities, as a bit mask. */
  private demand(own: number, sold: number): number {
    let most = 0;
    let choices = 1;
    for (let k = 1; sold + k <= this.items; k++) {
      const utility = this.values[own + k] - this.costs[sold + k] + this.costs[sold];
      if (utility > most + TINY) {
        most = utility;
        choices = 0;
      }
      if (utility >= most - TINY) choices |= 1 << k;
    }
    return choices;
  }
}
