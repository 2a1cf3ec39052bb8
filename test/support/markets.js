import fc from "fast-check";
import { parseMarket, Rational } from "../../src/index.js";
import { least, range } from "./brute.js";

export const runs = (count) => ({ numRuns: count * Number(process.env.RUNS ?? 1) });

const small = (max) => fc.integer({ min: 0, max }).map(BigInt);
const listOf = (length, entry) => fc.array(entry, { minLength: length, maxLength: length });

/** v(0), ..., v(m) from wished-for marginals, cut down to fit a class. Small numbers make ties common. */
function tableOf(kind, marginals) {
  const value = [0n];
  const sorted = marginals.toSorted((a, b) => Number(b - a));
  for (const k of range(marginals.length).map((index) => index + 1)) {
    const free = value[k - 1] + marginals[k - 1];
    if (kind === "additive") value.push(value[k - 1] + marginals[0]);
    else if (kind === "submodular") value.push(value[k - 1] + sorted[k - 1]);
    else if (kind === "xos" && k > 1) value.push(least([free, (value[k - 1] * BigInt(k)) / BigInt(k - 1)]));
    else if (kind === "subadditive")
      value.push(least([free, ...range(k - 1).map((i) => value[i + 1] + value[k - 1 - i])]));
    else value.push(free);
  }
  return value;
}

export const KINDS = ["additive", "submodular", "xos", "subadditive", "general", "single-minded"];

export function tables(kind, items) {
  if (kind === "single-minded") {
    return fc
      .tuple(fc.integer({ min: 1, max: items }), small(4), small(2))
      .map(([size, unit, extra]) => range(items + 1).map((k) => (k < size ? 0n : unit * BigInt(size) + extra)));
  }
  return listOf(items, fc.oneof(small(4), small(8), fc.constant(0n))).map((marginals) => tableOf(kind, marginals));
}

export function toMarket(values, denominator = 1n) {
  const buyers = values.map((value) => ({ values: value.slice(1).map((v) => `${v}/${denominator}`) }));
  return parseMarket({ items: values[0].length - 1, buyers });
}

/**
 * A market with prices, as whole-number tables for the brute force and as the library's input. Some have buyers
 * alike, some are fractional, and some are near 10^30 with differences that no float can see.
 */
export function cases({ kinds = KINDS, buyers = 5, items: most = 6, uniform = false, huge = true } = {}) {
  return fc.tuple(fc.constantFrom(...kinds), fc.integer({ min: 1, max: most })).chain(([kind, items]) =>
    fc
      .record({
        pool: fc.array(tables(kind, items), { minLength: 1, maxLength: buyers, size: "max" }),
        twins: fc.nat(2),
        prices: fc.oneof(
          small(5).map((price) => range(items).map(() => price)),
          ...(uniform ? [] : [listOf(items, small(6)), listOf(items, fc.constantFrom(1n, 3n))]),
        ),
        denominator: fc.constantFrom(1n, 1n, 3n, 10n),
        factor: fc.constantFrom(1n, 1n, 1n, huge ? 10n ** 30n : 2n),
      })
      .map(({ pool, twins, prices: plain, denominator, factor }) => {
        const nudge = (v, buyer) =>
          v * factor + (factor > 2n && v > 0n && kind !== "additive" ? BigInt(buyer % 3) : 0n);
        const distinct = pool.map((value, buyer) => value.map((v) => nudge(v, buyer)));
        const values = [...distinct, ...range(twins).map(() => distinct[0])].slice(0, buyers);
        const prices = plain.map((price) => price * factor);
        const exact = (amount) => Rational.of(amount, denominator);
        return { kind, items, values, prices, exact, market: toMarket(values, denominator), posted: prices.map(exact) };
      }),
  );
}

export const example = () =>
  parseMarket({ items: 3, prices: 4, buyers: [{ name: "A", values: [5, 9, 11], count: 2 }] });
