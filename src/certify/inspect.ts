import { Rational } from "../exact/rational.js";
import { classify, type ValuationClass, widest } from "../market/classes.js";
import { envelopeFactor, submodularEnvelope, xosEnvelope } from "../market/envelopes.js";
import { readAmount } from "../market/fields.js";
import { inUnits } from "../market/prices.js";
import { buyerCount } from "../market/scaled.js";
import { thresholdOf } from "../market/threshold.js";
import type { Market, Supply, Valuation } from "../market/types.js";
import type { Point } from "../market/valuation.js";
import { requireKnown } from "./worst-case.js";

/** A valuation's place among the classes. Curves are breakpoints: linear between them, flat after the last. */
export interface BuyerInspection {
  readonly name: string;
  readonly count: number;
  readonly class: ValuationClass;
  /** The inequality that keeps her out of the next narrower class. */
  readonly violation?: string;
  readonly valuation: readonly Point[];
  readonly xosEnvelope: readonly Point[];
  readonly submodularEnvelope: readonly Point[];
  /** The least c for which she is c-close to XOS (Definition 8.1), or null if no c will do. */
  readonly closeness: Rational | null;
}

export interface Inspection {
  readonly items: number;
  readonly buyerCount: number;
  /** The narrowest class that holds every buyer. */
  readonly class: ValuationClass;
  readonly closeness: Rational | null;
  /** Section 2's b, m′ and ε, taken over the submodular envelopes. */
  readonly b: Rational;
  readonly mPrime: number;
  readonly epsilon: Rational;
  readonly buyers: readonly BuyerInspection[];
}

/** Valuation classes, envelopes, closeness to XOS, and the quantities that the paper's prices are built from. */
export function inspect(market: Market): Inspection {
  const known = requireKnown(market, "inspect");
  const { lot } = known;
  const buyers = known.buyers.map(({ name, count, valuation }) => ({ name, count, ...describe(valuation, known) }));
  const { b, mPrime, epsilon } = thresholdOf(known);
  return {
    items: inUnits(known.items, lot),
    buyerCount: buyerCount(market),
    class: widest(buyers.map((buyer) => buyer.class)),
    closeness: buyers.reduce<Rational | null>(
      (most, { closeness }) => most && closeness && most.max(closeness),
      Rational.ONE,
    ),
    b: b.div(lot ?? 1),
    mPrime: inUnits(mPrime, lot),
    epsilon: epsilon.div(lot ?? 1),
    buyers,
  };
}

function describe(valuation: Valuation, supply: Supply): Omit<BuyerInspection, "name" | "count"> {
  const points = (curve: Valuation): Point[] =>
    curve.map(({ end, value }) => ({ quantity: inUnits(end, supply.lot), value }));
  const xos = xosEnvelope(valuation);
  return {
    ...classify(valuation, supply),
    valuation: points(valuation),
    xosEnvelope: points(xos),
    submodularEnvelope: points(submodularEnvelope(valuation)),
    closeness: envelopeFactor(valuation, xos),
  };
}

/** The value at a quantity of one of an inspection's curves. */
export function valueOn(curve: readonly Point[], quantity: number): Rational {
  const at = curve.findIndex((point) => point.quantity >= quantity);
  if (at < 0) return curve.at(-1)?.value ?? Rational.ZERO;
  const [from, to] = [curve[at - 1] ?? { quantity: 0, value: Rational.ZERO }, curve[at]];
  const past = (end: number): Rational => readAmount(end, "quantity").sub(readAmount(from.quantity, "quantity"));
  return to.value.sub(from.value).mul(past(quantity)).div(past(to.quantity)).add(from.value);
}
