import type { Rational } from "../../exact/rational.js";
import { quote } from "../../exact/text.js";
import { readChoice, readPrice, readQuantity, refuse } from "../../market/fields.js";
import { fromBids } from "../../market/forms.js";
import { LIMITS } from "../../market/limits.js";
import { readSupply } from "../../market/schema.js";
import type { Buyer, KnownMarket, Numeric } from "../../market/types.js";
import type { Segment } from "../../market/valuation.js";
import { readGrid, SEPARATORS } from "./grid.js";
import { findColumns } from "./header.js";
import { type Cell, decimalMark, type Placed, readCell, requireOneCurrency } from "./numbers.js";
import { type BookOptions, type BookReading, type DecimalMark, ROLES } from "./options.js";
import { type Book, rowPlace, selectRows, skipHint } from "./rows.js";
import { refuseSellers, refuseTotals } from "./strays.js";

/** A market from delimited text with one row for each bid step. */
export function readBook(
  text: string,
  source: string,
  options: BookOptions & { readonly items?: Numeric; readonly lot?: Numeric },
): { market: KnownMarket; reading: BookReading } {
  for (const role of Object.keys(options.columns ?? {})) readChoice(role, `${source}: --column`, ROLES);
  const grid = readGrid(text, source, options);
  const { rows, header, separator } = grid;
  const names = header === undefined ? rows[grid.first].map((_, at) => `column ${at + 1}`) : rows[header];
  const columns = findColumns(names, options, rowPlace(source, header ?? grid.first));
  const book = { ...grid, ...selectRows(grid, names, columns, options, source), source, names, columns };
  const supply = readSupply(
    options.items ?? refuse(source, "a bid book does not say how much is on sale; give --items"),
    options.lot,
    source,
  );
  const { steps, decimal } = readSteps(book, options.decimal, supply.lot);
  const used = [...Object.values(columns), ...book.filterColumns];
  const unused = [...names.keys()].filter((at) => names[at] && !used.includes(at));
  refuseSellers(book, unused);
  if (!options.keepTotals)
    refuseTotals(
      book,
      steps.map(({ quantity }) => quantity),
    );
  const buyers = groupSteps(book, steps, options.buyerCase, supply.items);
  const reading = {
    source,
    separator: SEPARATORS[separator] ?? quote(separator),
    decimal,
    headerRow: header === undefined ? undefined : header + 1,
    columns: { buyer: names[columns.buyer ?? -1], quantity: names[columns.quantity], price: names[columns.price] },
    unusedColumns: unused.map((at) => names[at]),
    kept: steps.length,
    leftOut: { ...((header ?? grid.first) > 0 && { "above the table": header ?? grid.first }), ...book.leftOut },
    buyers: buyers.length,
  };
  return { market: { kind: "known", source, ...supply, buyers }, reading };
}

function readSteps(
  book: Book,
  given: DecimalMark | undefined,
  lot: KnownMarket["lot"],
): { steps: Segment[]; decimal?: DecimalMark } {
  const { rows, kept, columns, source } = book;
  const advice = (index: number): string =>
    book.header === undefined
      ? `if this row is the header, give its names to --column; otherwise ${skipHint(index)}`
      : skipHint(index);
  const [quantities, prices] = (["quantity", "price"] as const).map((role) => {
    const known = new Map<string, Cell | undefined>();
    return kept.map((index): Placed => {
      const text = rows[index][columns[role]] ?? "";
      const place = (): string => `${rowPlace(source, index)}, ${role}`;
      const cell = known.get(text) ?? readCell(text);
      if (!cell) refuse(place, `${text ? `${quote(text)} is not a number` : "is empty"}; ${advice(index)}`);
      if (cell.currency && role === "quantity")
        refuse(place, `${quote(text)} is money; name the right column with --column quantity=NAME`);
      known.set(text, cell);
      return { point: cell.point, comma: cell.comma, currency: cell.currency, text, place };
    });
  });
  requireOneCurrency(prices);
  function* others(): Generator<Cell | undefined> {
    for (const index of book.filtered)
      for (const at of [columns.quantity, columns.price]) yield readCell(rows[index][at] ?? "");
  }
  const decimal =
    given === undefined
      ? decimalMark([...quantities, ...prices], others(), book.separator)
      : readChoice(given, "decimal", ["point", "comma"] as const);
  const plain = (cell: Placed): string =>
    cell[decimal ?? "point"] ?? refuse(cell.place, `${quote(cell.text)} is not a number under --decimal ${decimal}`);
  const read = new Map<string, Rational>();
  const priceOf = (cell: Placed): Rational => {
    if (!read.has(cell.text)) read.set(cell.text, readPrice(plain(cell), cell.place, lot));
    return read.get(cell.text) as Rational;
  };
  const steps = quantities.map((quantity, at) => ({
    quantity: readQuantity(plain(quantity), quantity.place, lot, 0),
    marginal: priceOf(prices[at]),
  }));
  return { steps, decimal };
}

function groupSteps(
  { rows, kept, columns, source }: Book,
  steps: readonly Segment[],
  policy: BookOptions["buyerCase"],
  items: number,
): Buyer[] {
  const letterCase = policy && readChoice(policy, "buyer-case", ["keep", "ignore"] as const);
  const buyers = new Map<string, { name: string; steps: Segment[] }>();
  kept.forEach((index, at) => {
    const written = columns.buyer === undefined ? `${at + 1}` : (rows[index][columns.buyer] ?? "");
    const name = /^[!-~]*$/.test(written)
      ? written
      : written
          .normalize("NFC")
          .replace(/[\u200b\ufeff]/g, "")
          .replace(/\s+/g, " ")
          .trim();
    if (!name)
      refuse(
        rowPlace(source, index),
        `names no buyer; ${skipHint(index)}, or make each row a buyer with --column buyer=none`,
      );
    const key = letterCase === "keep" ? name : name.toLowerCase();
    const buyer = buyers.get(key);
    if (buyer && buyer.name !== name && !letterCase) {
      const choice = "give --buyer-case ignore if they are one buyer, or --buyer-case keep if they are two";
      refuse(rowPlace(source, index), `${quote(name)} and ${quote(buyer.name)} differ only in letter case; ${choice}`);
    }
    if (!buyer?.steps.push(steps[at])) buyers.set(key, { name, steps: [steps[at]] });
    if (buyers.size > LIMITS.buyers) refuse(rowPlace(source, index), `past the limit of ${LIMITS.buyers} buyers`);
  });
  return [...buyers.values()].map(({ name, steps: own }) => ({
    name,
    count: 1,
    valuation: fromBids(own, items, source),
  }));
}
