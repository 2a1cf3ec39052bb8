import { Rational } from "../exact/rational.js";
import { commonDenominator } from "./fields.js";
import type { KnownMarket, Prices, Valuation } from "./types.js";
import { isSubmodular, keyOf } from "./valuation.js";

/** A piecewise linear integer function through the origin, flat after its last breakpoint. */
export class Curve {
  readonly values: bigint[] = [];
  readonly last: number;
  readonly top: bigint;

  constructor(
    readonly ends: readonly number[],
    readonly slopes: readonly bigint[],
  ) {
    let value = 0n;
    let start = 0;
    for (let index = 0; index < ends.length; index++) {
      value += ends[index] - start === 1 ? slopes[index] : slopes[index] * BigInt(ends[index] - start);
      start = ends[index];
      this.values.push(value);
    }
    this.last = start;
    this.top = value;
  }

  /** The index of the segment that holds unit `quantity + 1`; one past the last if there is none. */
  segmentAfter(quantity: number): number {
    let low = 0;
    let high = this.ends.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.ends[middle] <= quantity) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  at(quantity: number): bigint {
    if (quantity >= this.last) return this.top;
    if (quantity === 0) return 0n;
    const index = this.segmentAfter(quantity - 1);
    const short = this.ends[index] - quantity;
    return short === 0 ? this.values[index] : this.values[index] - this.slopes[index] * BigInt(short);
  }
}

/** `value` times `scale`, which its denominator must divide. */
export function scaled(value: Rational, scale: bigint): bigint {
  return value.denominator === scale ? value.numerator : value.numerator * (scale / value.denominator);
}

export function curveOf(valuation: Valuation, scale: bigint): Curve {
  return new Curve(
    valuation.map(({ end }) => end),
    valuation.map(({ marginal }) => scaled(marginal, scale)),
  );
}

/** What the s cheapest items cost together, as a function of s. */
export function ladderOf(prices: Prices, scale: bigint): Curve {
  const ends: number[] = [];
  for (const { quantity } of prices) ends.push((ends.at(-1) ?? 0) + quantity);
  return new Curve(
    ends,
    prices.map(({ price }) => scaled(price, scale)),
  );
}

/** Buyers with the same valuation, whatever their names. */
export interface BuyerType {
  readonly valuation: Valuation;
  readonly curve: Curve;
  readonly submodular: boolean;
  readonly count: number;
  /** Positions in the market's list of buyers. */
  readonly members: readonly number[];
}

/** A market in whole numbers: every amount is multiplied by `scale`. Types keep the order of their first buyers. */
export interface ScaledMarket {
  readonly market: KnownMarket;
  readonly items: number;
  readonly scale: bigint;
  readonly types: readonly BuyerType[];
}

/** A scaled market with its prices, on one scale. */
export interface PricedMarket extends ScaledMarket {
  readonly prices: Prices;
  readonly ladder: Curve;
}

const scaledMarkets = new WeakMap<KnownMarket, ScaledMarket>();

let latest: ScaledMarket | undefined;

export function scaleMarket(market: KnownMarket): ScaledMarket {
  const known = latest?.market === market ? latest : scaledMarkets.get(market);
  if (known) return known;
  const groups = new Map<string, number[]>();
  let scale = 1n;
  market.buyers.forEach(({ valuation }, index) => {
    const key = keyOf(valuation);
    if (groups.get(key)?.push(index)) return;
    groups.set(key, [index]);
    const marginals = valuation.map(({ marginal }) => marginal);
    scale = commonDenominator(marginals, market.source, scale);
  });
  const types = [...groups.values()].map((members): BuyerType => {
    const { valuation } = market.buyers[members[0]];
    const count = members.reduce((sum, member) => sum + market.buyers[member].count, 0);
    return { valuation, curve: curveOf(valuation, scale), submodular: isSubmodular(valuation), count, members };
  });
  const result = { market, items: market.items, scale, types };
  // Remembering each of a script's thousands of small markets would cost more in garbage collection than it saves.
  if (market.buyers.length > 16) scaledMarkets.set(market, result);
  else latest = result;
  return result;
}

export function priceMarket(market: KnownMarket, prices: Prices): PricedMarket {
  const base = scaleMarket(market);
  const posted = prices.map(({ price }) => price);
  const scale = commonDenominator(posted, "prices", base.scale);
  const types =
    scale === base.scale ? base.types : base.types.map((type) => ({ ...type, curve: curveOf(type.valuation, scale) }));
  return { market, items: market.items, scale, types, prices, ladder: ladderOf(prices, scale) };
}

export function unscaled(amount: bigint, { scale }: { readonly scale: bigint }): Rational {
  return Rational.of(amount, scale);
}

export function buyerCount(market: { readonly buyers: readonly { readonly count: number }[] }): number {
  return market.buyers.reduce((sum, { count }) => sum + count, 0);
}
