import { demand, most, quantitiesOf } from "../../market/demand.js";
import type { PricedMarket } from "../../market/scaled.js";
import type { Task } from "../../runtime/task.js";

/**
 * A type takes this quantity exactly when she finds from `first` to `last` items sold. Prices only rise and supply
 * only falls, so her best responses only fall, and those positions are one unbroken range.
 */
export interface Offer {
  readonly type: number;
  readonly quantity: number;
  readonly value: bigint;
  readonly first: number;
  last: number;
}

export interface Offers {
  /** In the canonical order: by the last position at which the purchase can end, then by type and quantity. */
  readonly offers: readonly Offer[];
  /** For each type, the fewest items sold at which she is content to buy nothing. */
  readonly content: readonly number[];
}

/** Every purchase that is ever a best response, or undefined past `mostSteps` (purchase, position) pairs. */
export function* listOffers({ types, ladder, items }: PricedMarket, mostSteps: number): Task<Offers | undefined> {
  const offers: Offer[] = [];
  const content = types.map(() => items);
  let steps = items;
  for (const [type, { curve }] of types.entries()) {
    const own = new Map<number, Offer>();
    for (let sold = 0; sold < items; sold++) {
      const best = demand(curve, ladder, sold);
      if (best.ranges[0] === 0) content[type] = Math.min(content[type], sold);
      if (most(best) === 0) break;
      if (steps + most(best) - best.ranges[0] > mostSteps) return undefined;
      for (const quantity of quantitiesOf(best)) {
        if (quantity === 0) continue;
        const offer = own.get(quantity) ?? { type, quantity, value: curve.at(quantity), first: sold, last: sold };
        if (offer.first === sold) offers.push(offer);
        offer.last = sold;
        own.set(quantity, offer);
        if (++steps % 20_000 === 0) yield;
      }
    }
  }
  offers.sort((a, b) => a.last + a.quantity - b.last - b.quantity || a.type - b.type || a.quantity - b.quantity);
  return { offers, content };
}
