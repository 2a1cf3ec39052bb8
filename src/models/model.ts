import type { Rational } from "../exact/rational.js";
import type { Rules } from "../game/rules.js";
import type { ValuationClass } from "../market/classes.js";
import type { KnownMarket, Market, Numeric, Prices, PricesInput, Tier, Valuation } from "../market/types.js";
import type { Point } from "../market/valuation.js";
import type { Term } from "../solvers/smt.js";
import type { Model as Assignment } from "../solvers/z3.js";
import type { ItemPrices, Setting } from "../verdict/expected.js";

/** Prices as Z3's unknowns. They are positive: a pricing that beats a welfare still does so when it is nudged. */
export interface Unknowns {
  readonly declarations: string;
  /** What the items sold cost together. */
  cost(sold: number): Term;
  read(assignment: Assignment): Prices;
}

/** A valuation's place among the classes. */
export interface Description {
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

/**
 * All that the questions need of a market, whatever its kind. Prices are tiers throughout: rising ones for identical
 * items, and for items that differ a tier of one for each item, in the market's order.
 */
export interface Model extends Setting {
  readonly market: Market;
  /** Set for known buyers and identical items, which have faster engines for the adversary's order and ties. */
  readonly known?: KnownMarket;
  /** How many items there are, and whether a choice is a quantity of them rather than a set. */
  readonly items: number;
  readonly identical: boolean;
  /** The choice of all items. */
  readonly everything: number;
  /** How much of the user's unit one item is. */
  readonly lot?: Rational;

  /** The caller's prices if given, or else the market's own. */
  readPrices(input: PricesInput | undefined): Prices;
  /** Any tiers that cover the items, in this kind's form. */
  normal(tiers: readonly Tier[]): Prices;
  uniform(price: Rational): Prices;
  /** The same prices for the items left, with those of the items sold made like them. */
  fromSold(prices: Prices, sold: number): Prices;
  /** Valuations of quantities, at whose slopes alone the demand at one price can change. */
  curves(): Iterable<Valuation>;
  /** What is sold when this is left, in the terms of `left`. */
  sold(left: Numeric | readonly string[]): number;
  /** The prices of the items left, as results show them. */
  shown(prices: Prices, sold: number): Prices | ItemPrices;

  rules(): Rules;
  /** Undefined past the number of items that Z3 can price. */
  unknowns(): Unknowns | undefined;
  /** By position in the market's list, and in her prior. */
  describe(): (buyer: number, outcome: number) => Description;
}
