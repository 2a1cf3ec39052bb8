import { quote } from "../../exact/text.js";
import { refuse } from "../../market/fields.js";
import { type BookOptions, ROLES, type Role } from "./options.js";

/** Usual headers. A column from the second list counts only where none from the first is present. */
const USUAL: Readonly<Record<Role, readonly [RegExp, RegExp]>> = {
  buyer: [
    /^((buyer|bidder|participant|customer) ?(name|id|no|number|code)?|bieter|kaufer|acheteur|comprador|acquirente)s?$/,
    /^(name|nom|nombre|company|firm|firma|agent|trader|client|kunde)s?$/,
  ],
  quantity: [
    /^((bid )?(quantit(y|ies)|qty|volume)( bid)?|menge|anzahl|quantite|cantidad|quantita|quantidade)$/,
    /^(units?|lots|shares|size|amount|q)$/,
  ],
  price: [
    /^((bid|unit|limit)? ?price( per \w+| bid| each)?s?|preis|stuckpreis|prix|precio|prezzo|preco)$/,
    /^(bid|limit|offer price|gebot|(unit|marginal) value|value per \w+|p)$/,
  ],
};

const SUMMED = /total|\bsum|[ck]umul|gesamt/i;

/** Text without letter case, accents or doubled spaces. */
export function fold(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/\s+/g, " ").trim();
}

/** A header without its unit: "Unit_Price (€/kg)" is "unit price". */
function bare(header: string): string {
  const words = fold(header).replace(/[([].*|\/.*|[\s_](in )?(eur|usd|chf|gbp|kg|mwh?|cents?)$/g, "");
  return words.replace(/[^\p{L}\p{N}]+/gu, " ").trim();
}

/** The columns that a header row has under a name, or at a position from 1. */
export function columnsNamed(cells: readonly string[], name: string): number[] {
  const where = (matches: (cell: string) => boolean): number[] => [...cells.keys()].filter((at) => matches(cells[at]));
  const found = [where((cell) => cell === name.trim()), where((cell) => fold(cell) === fold(name))];
  const position = /^[1-9]\d*$/.test(name) && Number(name) <= cells.length ? [Number(name) - 1] : [];
  return found.find(({ length }) => length > 0) ?? position;
}

function candidates(cells: readonly string[], role: Role, { columns = {} }: BookOptions): number[] {
  if (columns[role] !== undefined) return columnsNamed(cells, String(columns[role]));
  const taken = ROLES.flatMap((other) =>
    columns[other] === undefined ? [] : columnsNamed(cells, String(columns[other])),
  );
  // An "amount" may be money, unless the book has no other column that could be the quantity.
  const doubtful = (cell: string): boolean =>
    SUMMED.test(cell) || (/^amount/i.test(cell) && cells.filter(Boolean).length > 3);
  const free = [...cells.keys()].filter((at) => !taken.includes(at) && cells[at].length < 100 && !doubtful(cells[at]));
  return (
    USUAL[role].map((usual) => free.filter((at) => usual.test(bare(cells[at])))).find(({ length }) => length > 0) ?? []
  );
}

/** How many of the quantity and price columns a row names. */
export function headerScore(cells: readonly string[], options: BookOptions): number {
  const [quantity, price] = [candidates(cells, "quantity", options), candidates(cells, "price", options)];
  return Math.min(quantity.length, 1) + Math.min(price.length, 1);
}

export function listed(cells: readonly string[]): string {
  const named = cells.filter(Boolean);
  return named.slice(0, 12).map(quote).join(", ") + (named.length > 12 ? ", ..." : "");
}

export interface Columns {
  readonly buyer?: number;
  readonly quantity: number;
  readonly price: number;
}

export function findColumns(cells: readonly string[], options: BookOptions, place: string): Columns {
  const [buyer, quantity, price] = ROLES.map((role) => {
    const found = candidates(cells, role, options);
    const given = options.columns?.[role];
    if (found.length > 1) {
      const choices = found.map((at) => `${quote(cells[at])} (column ${at + 1})`).join(" or ");
      refuse(place, `the ${role} could be ${choices}; choose with --column ${role}=${found[0] + 1}`);
    }
    const optional = role === "buyer" && (given === undefined || /^(none)?$/i.test(String(given)));
    if (found.length === 0 && !optional) {
      const lack =
        given === undefined ? `no column is clearly the ${role}` : `no column is named ${quote(String(given))}`;
      refuse(place, `${lack} among ${listed(cells)}; give --column ${role}=NAME, or its position from 1`);
    }
    return found[0];
  });
  if (new Set([buyer, quantity, price]).size < 3) refuse(place, "one column is given two roles; check --column");
  return { buyer, quantity, price };
}
