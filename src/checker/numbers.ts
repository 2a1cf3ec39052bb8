import type { Rational } from "../exact/rational.js";
import { parseRational } from "../exact/text.js";

/** A claim or a multiplier is a market's amount over its scale and its prices' scale, so it is longer than any input. */
const MOST_DIGITS = 30_000;

/** Any number of a certificate's `claim` or `proof`. */
export function readFraction(text: string): Rational {
  return parseRational(text, MOST_DIGITS);
}
