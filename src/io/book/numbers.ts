import { quote } from "../../exact/text.js";
import { refuse } from "../../market/fields.js";
import type { DecimalMark } from "./options.js";

const CODES =
  "EUR|USD|CHF|GBP|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|S?Fr\\.?|Rs\\.?|kr\\.?|zł|Kč";
const CURRENCY = new RegExp(`^([+-]?)((?:US|CA?|AU?|NZ|HK|R)?\\p{Sc}|${CODES})\\s*|\\s*(\\p{Sc}|${CODES})$`, "iu");
const SAME_CURRENCY: Readonly<Record<string, string>> = { EUR: "€", USD: "$", US$: "$", GBP: "£", JPY: "¥", FR: "CHF" };

/** Digits in groups of three, or in the Indian way, then a fraction and an exponent. */
const spelling = (thousands: string, mark: string): RegExp =>
  new RegExp(
    `^([+-]?)(\\d*|[1-9]\\d{0,2}([${thousands} '])\\d{3}(?:\\3\\d{3})*|[1-9]\\d?(?:,\\d\\d)+,\\d{3}(?!,))(?:[${mark}](\\d*))?(e[+-]?\\d+)?$`,
    "i",
  );
const SPELLINGS = { point: spelling(",", "."), comma: spelling(".", ",") };

/** A cell's number in plain notation, under each decimal mark that it fits. */
export type Cell = Readonly<Partial<Record<DecimalMark | "currency", string>>>;

/** Undefined if the text is a number under neither mark. */
export function readCell(text: string): Cell | undefined {
  if (/^\d+$/.test(text)) return { point: text, comma: text };
  // Normalising would turn a footnote mark such as ¹ into a digit.
  if (text.length > 3000 || /\p{No}/u.test(text)) return undefined;
  const unquoted = text
    .normalize("NFKC")
    .replace(/^'|^="(.*)"$|\p{Cf}/gu, "$1")
    .replace(/[−–]/g, "-");
  const money = CURRENCY.exec(unquoted);
  const sign = (money?.[2] ?? money?.[3])?.toUpperCase().replace(".", "");
  const currency = sign && (SAME_CURRENCY[sign] ?? sign);
  const digits = unquoted
    .replace(CURRENCY, "$1")
    .replace(/^\((.*)\)$/, "-$1")
    .replace(/[.,]--?$/, "")
    .replaceAll("’", "'");
  if (/^\d+ ?\/ ?\d+$/.test(digits)) return { point: digits, comma: digits, currency };
  const under = (mark: DecimalMark): string | undefined => {
    const [, plus, whole, , fraction = "", exponent = ""] = SPELLINGS[mark].exec(digits) ?? [];
    if (!whole && !fraction) return undefined;
    // Indian grouping goes with a decimal point only.
    if (mark === "comma" && whole.includes(",")) return undefined;
    return `${plus}${whole.replace(/\D/g, "")}${fraction && `.${fraction}`}${exponent}`;
  };
  const [point, comma] = [under("point"), under("comma")];
  return point || comma ? { point, comma, currency } : undefined;
}

export interface Placed extends Cell {
  readonly text: string;
  readonly place: () => string;
}

/**
 * The file's decimal mark, or undefined if no number depends on it. One number that fits a single mark settles it for
 * all. `others` are the numbers in rows that were filtered out; they are heard only when the rows kept do not settle it.
 */
export function decimalMark(
  cells: readonly Placed[],
  others: Iterable<Cell | undefined>,
  separator: string,
): DecimalMark | undefined {
  const [point, comma] = [cells.find((cell) => !cell.comma), cells.find((cell) => !cell.point)];
  if (point && comma) {
    const other = `${quote(point.text)} (${point.place().split(": ").at(-1)})`;
    refuse(
      comma.place,
      `${quote(comma.text)} has a decimal comma, but ${other} has a decimal point; use one mark throughout`,
    );
  }
  if (point || comma) return point ? "point" : "comma";
  const open = cells.filter((cell) => cell.point !== cell.comma);
  if (open.length === 0) return undefined;
  const heard = new Set<DecimalMark>();
  for (const cell of others) if (cell && !(cell.point && cell.comma)) heard.add(cell.point ? "point" : "comma");
  if (heard.size === 1) return [...heard][0];
  // A program that separates by commas writes decimal points.
  const doubt = open.find(({ text }) => separator !== "," || text.includes(","));
  if (!doubt) return "point";
  const readings = `${doubt.point} with --decimal point, or ${doubt.comma} with --decimal comma`;
  return refuse(doubt.place, `${quote(doubt.text)} could be ${readings}; give one of those`);
}

export function requireOneCurrency(prices: readonly Placed[]): void {
  const first = prices.find(({ currency }) => currency);
  // Beside cents, a bare number may well be in the larger unit.
  const other = prices.find(({ currency }) => currency !== first?.currency && (currency || first?.currency === "¢"));
  if (first && other)
    refuse(other.place, `${quote(other.text)} is in another currency than ${quote(first.text)}; convert it`);
}
