import { lcm } from "../exact/integers.js";
import { Rational } from "../exact/rational.js";
import { MAX_WHOLE_DIGITS, NumberError, parseRational, quote, toDecimal } from "../exact/text.js";
import { InputError } from "./errors.js";
import { LIMITS } from "./limits.js";
import type { Numeric } from "./types.js";

/** Where a value stands, such as `m.json: buyer 2, values`. A function, since most places are never needed. */
export type Place = string | (() => string);

export function refuse(place: Place, cause: string): never {
  throw new InputError(`${typeof place === "string" ? place : place()}: ${cause}`);
}

export function required<T>(value: T | undefined, name: string): T {
  return value ?? refuse(name, `is missing; give --${name}`);
}

export function readNumber(input: Numeric, place: Place): Rational {
  if (input instanceof Rational) return input;
  if (typeof input === "number") {
    if (Number.isSafeInteger(input)) return Rational.of(input);
    if (Number.isInteger(input)) refuse(place, `${input} has lost digits as a float; pass it as a string or a bigint`);
  }
  try {
    return parseRational(String(input));
  } catch (error) {
    if (error instanceof NumberError) refuse(place, error.message);
    throw error;
  }
}

/** A value or a price: zero or more. */
export function readAmount(input: Numeric, place: Place): Rational {
  const amount = readNumber(input, place);
  if (amount.numerator < 0n) refuse(place, `${quote(String(input))} is negative`);
  return amount;
}

export function readWhole(input: Numeric, place: Place, least: number, most: number): number {
  const amount = readAmount(input, place);
  if (amount.denominator !== 1n) refuse(place, `${quote(String(input))} is not a whole number`);
  if (amount.numerator < least) refuse(place, `must be at least ${least}`);
  if (amount.numerator > most) refuse(place, `${quote(String(input))} is past the limit of ${most}`);
  return Number(amount.numerator);
}

/** A quantity in the user's unit, as a whole number of items. `advice` says which lot would make it one. */
export function readQuantity(
  input: Numeric,
  place: Place,
  lot: Rational | undefined,
  least: number,
  advice?: () => string,
): number {
  const items = readAmount(input, place).div(lot ?? 1);
  if (items.denominator !== 1n) {
    const unit = lot ? `a whole number of lots of ${toDecimal(lot, 9)}` : "a whole number";
    refuse(place, `${quote(String(input))} is not ${unit}; ${advice?.() ?? "a smaller --lot allows parts"}`);
  }
  return readWhole(items, place, least, Number.MAX_SAFE_INTEGER);
}

/** A price for one of the user's units, as a price for one item. */
export function readPrice(input: Numeric, place: Place, lot: Rational | undefined): Rational {
  return readAmount(input, place).mul(lot ?? 1);
}

/** One of a fixed set of words, in any letter case. */
export function readChoice<T extends string>(input: string, place: Place, choices: readonly T[]): T {
  const word = String(input).trim().toLowerCase();
  return (
    choices.find((choice) => choice === word) ?? refuse(place, `${quote(word)} is not one of ${choices.join(", ")}`)
  );
}

const denominatorLimit = (digits: number): { digits: number; largest: bigint } => ({
  digits,
  largest: 10n ** BigInt(digits),
});
const FOR_VALUES = denominatorLimit(LIMITS.denominatorDigits);
/** Prices are made to lie between a market's values, so they need finer denominators than any market may have. */
const FOR_PRICES = denominatorLimit(MAX_WHOLE_DIGITS);

/** The least common denominator. Many unrelated denominators would make every sum crawl, so it has a limit. */
export function commonDenominator(numbers: Iterable<Rational>, place: Place, start = 1n): bigint {
  const { digits, largest } = place === "prices" ? FOR_PRICES : FOR_VALUES;
  let common = start;
  for (const { denominator } of numbers) {
    if (denominator === 1n) continue;
    common = lcm(common, denominator);
    if (common > largest) {
      refuse(place, `the numbers' common denominator is past the limit of ${digits} digits`);
    }
  }
  return common;
}

/** A number's text for a file, unless it could not be read back. */
export function readableNumber(text: string, place: Place): string {
  if (text.length > MAX_WHOLE_DIGITS && text.split("/").some((part) => part.length > MAX_WHOLE_DIGITS))
    refuse(place, `a number would be past the limit of ${MAX_WHOLE_DIGITS} digits, and could not be read back`);
  return text;
}

/** The exact value of `4`, `"0.1"`, `"1e-3"` or `"2/3"`. A float means the decimal that it prints as. */
export function rational(input: Numeric): Rational {
  return readNumber(input, "rational");
}
