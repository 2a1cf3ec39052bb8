import { Rational } from "../../exact/rational.js";
import { toPrices } from "../../market/prices.js";
import type { Prices, Valuation } from "../../market/types.js";
import { type Point, risingPoints } from "../../market/valuation.js";
import { assert, declare, real, type Term } from "../../solvers/smt.js";
import type { Model } from "../../solvers/z3.js";

/** Past this supply, a real variable for each item is more than Z3 can use. */
export const MOST_LADDER_ITEMS = 500;

/** The unknown cost of the s cheapest items. */
export const cost = (items: number): Term => (items === 0 ? "0.0" : `cost_${items}`);

/** Costs are convex. A pricing that beats a welfare still does so when nudged, so prices may be taken positive. */
export function declareLadder(items: number): string {
  const lines = Array.from({ length: items }, (_, index) => declare(cost(index + 1), "Real"));
  lines.push(assert(`(> ${cost(1)} 0.0)`));
  for (let s = 2; s <= items; s++) lines.push(assert(`(>= (+ ${cost(s)} ${cost(s - 2)}) (* 2.0 ${cost(s - 1)}))`));
  return lines.join("\n");
}

export function readLadder(model: Model, items: number): Prices {
  const total = (s: number): Rational => (s === 0 ? Rational.ZERO : model(cost(s)));
  return toPrices(Array.from({ length: items }, (_, s) => ({ quantity: 1, price: total(s + 1).sub(total(s)) })));
}

/** The quantities that can be best at positive prices. */
export function menuOf(valuation: Valuation): Point[] {
  return [{ quantity: 0, value: Rational.ZERO }, ...risingPoints(valuation)];
}

/** With `sold` items gone, she likes one quantity at least as well as another. */
export function weaklyPrefers(sold: number, one: Point, other: Point): Term {
  return `(<= (- ${cost(sold + one.quantity)} ${cost(sold + other.quantity)}) ${real(one.value.sub(other.value))})`;
}
