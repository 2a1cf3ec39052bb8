import { Rational } from "../exact/rational.js";
import { NumberError, quote } from "../exact/text.js";
import { InputError } from "../market/errors.js";
import { readQuantity } from "../market/fields.js";
import { readPrices } from "../market/prices.js";
import { toMarket } from "../market/schema.js";
import { conform } from "../market/shape.js";
import type { KnownMarket, Order } from "../market/types.js";
import { checkNoBetterOrder, worstInAnyOrder, worstInOrder } from "./exhaustion.js";
import { type Certificate, certificateShape, type LowerBoundProof } from "./format.js";
import { type Checking, demand, Model, Rejection } from "./model.js";
import { readFraction } from "./numbers.js";
import { BELOW, checkOnePrice, checkSingleMinded } from "./one-price.js";
import { checkOptimum } from "./optimum.js";
import { checkPaths } from "./paths.js";
import { checkRevenue } from "./revenue.js";
import { checkTiers } from "./tiers.js";

/** OPT is at most `opt` and the welfare at least `welfare`. If `exact`, both are equalities. */
export interface Claim {
  readonly opt: Rational;
  readonly welfare: Rational;
  readonly ratio: Rational;
  readonly order: Order;
  readonly exact: boolean;
  readonly guarantee?: Rational;
  readonly verdict?: "certified" | "refuted" | "undecided";
}

/** The step under way, which is the one that failed if there is a `reason`. */
export interface Audit {
  step: string;
  reason?: string;
}

/** Checks every part of a certificate. Ends with its claim if all hold, and otherwise says why in `audit`. */
export function* checkProof(data: unknown, audit: Audit): Checking<Claim | undefined> {
  try {
    return yield* steps(data, audit);
  } catch (error) {
    if (!(error instanceof Rejection || error instanceof InputError || error instanceof NumberError)) throw error;
    audit.reason = error.message;
    return undefined;
  }
}

function ratioOf(welfare: Rational, opt: Rational): Rational {
  return opt.isZero() ? Rational.ONE : welfare.div(opt).min(Rational.ONE);
}

function* steps(data: unknown, audit: Audit): Checking<Claim> {
  audit.step = "reading";
  const { claim: written, proof, ...given } = conform(certificateShape, data, "certificate", Infinity);
  const market = toMarket(given.market, "market");
  demand(
    market.kind === "known" && !market.prices,
    "the market must have known buyers, identical items and no prices of its own",
  );
  const model = new Model(market, readPrices(given.prices, market, "prices"));
  const [opt, welfare, ratio] = [written.opt, written.welfare, written.ratio].map(readFraction);
  const guarantee = written.guarantee === undefined ? undefined : readFraction(written.guarantee);
  const { order, exact, verdict } = written;
  const amount = (scaled: bigint): Rational => Rational.of(scaled, model.scale);

  audit.step = "ratio";
  demand(ratio.eq(ratioOf(welfare, opt)), `${welfare} out of ${opt} is not ${ratio}`);

  audit.step = "allocation";
  const allocated = amount(valueOfShares(model, resolve(market, model, proof.optimum.allocation)));
  demand(
    exact ? allocated.eq(opt) : allocated.le(opt),
    `the allocation has welfare ${allocated}, against a claimed OPT of ${opt}`,
  );

  audit.step = "run";
  const run = resolve(market, model, proof.run);
  demand(model.total(() => 1n) === BigInt(run.length), "not every buyer arrives");
  demand(
    typeof order === "string" || JSON.stringify(order) === JSON.stringify(proof.run.map(({ buyer }) => buyer)),
    "the run is not in the claimed order",
  );
  const reached = amount(valueOfShares(model, run));
  let sold = 0;
  for (const [turn, { type, quantity }] of run.entries()) {
    const best = model.respond(type, sold).ranges.some(([first, last]) => first <= quantity && quantity <= last);
    demand(best, `arrival ${turn + 1} does not take a quantity that she likes best`);
    sold += quantity;
    if (model.due()) yield;
  }
  demand(
    exact ? reached.eq(welfare) : reached.ge(welfare),
    `the run has welfare ${reached}, against a claimed ${welfare}`,
  );

  audit.step = "no allocation is better";
  yield* checkOptimum(model, opt, readFraction(proof.optimum.multiplier));

  audit.step = `no run is worse (${proof.lowerBound.rule})`;
  const target = welfare.mul(model.scale).ceil();
  if (target > 0n)
    yield* checkLowerBound(
      model,
      proof.lowerBound,
      target,
      order === "worst" ? undefined : run.map(({ type }) => type),
    );

  // One run bounds the worst order and a given one from above, but not the best order.
  audit.step = "no order is better";
  const refutes = (most: Rational): boolean => guarantee !== undefined && ratioOf(most, allocated).lt(guarantee);
  const needed = exact || (verdict === "refuted" && !refutes(opt));
  if (order === "best" && needed && reached.lt(opt))
    yield* checkNoBetterOrder(model, reached.mul(model.scale).numerator);

  audit.step = "verdict";
  if (verdict === "refuted") demand(refutes(reached), "the run does not fall below the guarantee");
  if (verdict === "certified") demand(guarantee?.le(ratio), "the ratio does not reach the guarantee");
  return { opt, welfare, ratio, order, exact, ...(guarantee && { guarantee }), ...(verdict && { verdict }) };
}

interface Share {
  readonly type: number;
  readonly quantity: number;
}

/** Looks up buyers by name, each at most `count` times. */
function resolve(market: KnownMarket, model: Model, shares: Certificate["proof"]["run"]): Share[] {
  const buyers = new Map(
    market.buyers.map(({ name, count }, index) => [name, { type: model.typeOf[index], left: count }]),
  );
  return shares.map(({ buyer, quantity }) => {
    const entry = buyers.get(buyer);
    demand(entry && entry.left-- > 0, `buyer ${quote(buyer)} is unknown or appears too often`);
    const amount = typeof quantity === "string" ? readFraction(quantity) : quantity;
    return { type: entry.type, quantity: readQuantity(amount, `buyer ${quote(buyer)}`, market.lot, 0) };
  });
}

function valueOfShares(model: Model, shares: readonly Share[]): bigint {
  demand(shares.reduce((sum, { quantity }) => sum + quantity, 0) <= model.items, "it hands out more than the supply");
  return shares.reduce((sum, { type, quantity }) => sum + model.types[type].value.at(quantity), 0n);
}

/** All rules but exhaustion bound every order, and so any one order too. */
function* checkLowerBound(
  model: Model,
  proof: LowerBoundProof,
  target: bigint,
  order: readonly number[] | undefined,
): Checking {
  switch (proof.rule) {
    case "exhaustion":
      return demand((yield* order ? worstInOrder(model, order) : worstInAnyOrder(model)) >= target, BELOW);
    case "revenue":
      return yield* checkRevenue(model, proof.cuts, target);
    case "one-price":
      return yield* checkOnePrice(model, readFraction(proof.multiplier), target);
    case "single-minded": {
      const multipliers: Rational[] = [];
      for (const text of proof.multipliers) {
        multipliers.push(readFraction(text));
        yield;
      }
      return yield* checkSingleMinded(model, multipliers, target);
    }
    case "paths":
      return yield* checkPaths(model, proof.cases, target);
    case "tiers":
      return yield* checkTiers(model, proof.trees, target);
  }
}
