import { classifySets } from "../distinct/classes.js";
import { closenessOf } from "../distinct/support.js";
import { tabulate } from "../distinct/tables.js";
import { Rational } from "../exact/rational.js";
import { classify, type ValuationClass, widest } from "../market/classes.js";
import { envelopeFactor, submodularEnvelope, xosEnvelope } from "../market/envelopes.js";
import { readAmount } from "../market/fields.js";
import { randomBuyers, simplest } from "../market/kinds.js";
import { inUnits } from "../market/prices.js";
import { buyerCount } from "../market/scaled.js";
import { thresholdOf } from "../market/threshold.js";
import type { DistinctMarket, KnownMarket, Market, RandomBuyer, Supply, Valuation } from "../market/types.js";
import type { Point } from "../market/valuation.js";
import { finish } from "../runtime/task.js";
import { type Warned, warned } from "../verdict/verdict.js";

/** A valuation's place among the classes. A buyer with a prior has one of these for each of its valuations. */
export interface BuyerInspection {
  readonly name: string;
  readonly count: number;
  /** Present for a valuation of a prior. */
  readonly probability?: Rational;
  readonly class: ValuationClass;
  /** The inequality that keeps her out of the next narrower class. */
  readonly violation?: string;
  /** The least c for which she is c-close to XOS (Definition 8.1), or null if no c will do. */
  readonly closeness: Rational | null;
  /** For identical items. Curves are breakpoints: linear between them, flat after the last. */
  readonly valuation?: readonly Point[];
  readonly xosEnvelope?: readonly Point[];
  readonly submodularEnvelope?: readonly Point[];
}

type Description = Omit<BuyerInspection, "name" | "count" | "probability">;

export interface Inspection {
  readonly items: number;
  readonly buyerCount: number;
  /** The narrowest class that holds every buyer. */
  readonly class: ValuationClass;
  readonly closeness: Rational | null;
  /** Section 2's b, m′ and ε, taken over the submodular envelopes. For known buyers and identical items. */
  readonly b?: Rational;
  readonly mPrime?: number;
  readonly epsilon?: Rational;
  readonly buyers: readonly BuyerInspection[];
}

/** Valuation classes, envelopes, closeness to XOS, and the quantities that the paper's prices are built from. */
export function inspect(given: Market): Inspection & Warned {
  const market = simplest(given);
  const buyers =
    market.kind === "distinct"
      ? describeSets(market)
      : rowsOf(randomBuyers(market), (valuation) => describe(valuation, market));
  return {
    items: market.kind === "distinct" ? market.items.length : inUnits(market.items, market.lot),
    buyerCount: buyerCount(market),
    class: widest(buyers.map((buyer) => buyer.class)),
    closeness: buyers.reduce<Rational | null>(
      (most, { closeness }) => most && closeness && most.max(closeness),
      Rational.ONE,
    ),
    ...(market.kind === "known" && thresholdInUnits(market)),
    ...warned({ buyers }, market),
  };
}

function thresholdInUnits(market: KnownMarket): Pick<Inspection, "b" | "mPrime" | "epsilon"> {
  const { b, mPrime, epsilon } = thresholdOf(market);
  const { lot } = market;
  return { b: b.div(lot ?? 1), mPrime: inUnits(mPrime, lot), epsilon: epsilon.div(lot ?? 1) };
}

function rowsOf<V>(
  buyers: readonly RandomBuyer<V>[],
  about: (valuation: V, buyer: number, outcome: number) => Description,
): BuyerInspection[] {
  return buyers.flatMap(({ name, count, prior }, buyer) =>
    prior.map(({ probability, valuation }, outcome) => ({
      name,
      count,
      ...(prior.length > 1 && { probability }),
      ...about(valuation, buyer, outcome),
    })),
  );
}

function describe(valuation: Valuation, supply: Supply): Description {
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

function describeSets(market: DistinctMarket): BuyerInspection[] {
  const tabled = tabulate(market);
  const described = new Map<number, Description[]>();
  tabled.groups.forEach(({ valuations, members }, group) => {
    const own = tabled.tables[group].map((table, outcome) => {
      const closeness = finish(closenessOf(valuations[outcome], table));
      return { ...classifySets(tabled, table, closeness), closeness: closeness.factor };
    });
    for (const member of members) described.set(member, own);
  });
  return rowsOf(market.buyers, (_, buyer, outcome) => (described.get(buyer) as Description[])[outcome]);
}

/** The value at a quantity of one of an inspection's curves. */
export function valueOn(curve: readonly Point[], quantity: number): Rational {
  const at = curve.findIndex((point) => point.quantity >= quantity);
  if (at < 0) return curve.at(-1)?.value ?? Rational.ZERO;
  const [from, to] = [curve[at - 1] ?? { quantity: 0, value: Rational.ZERO }, curve[at]];
  const past = (end: number): Rational => readAmount(end, "quantity").sub(readAmount(from.quantity, "quantity"));
  return to.value.sub(from.value).mul(past(quantity)).div(past(to.quantity)).add(from.value);
}
