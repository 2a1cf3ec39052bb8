import { quote } from "../../exact/text.js";
import { refuse } from "../../market/fields.js";
import { fold } from "./header.js";
import { type Book, rowPlace, skipHint } from "./rows.js";

const LABEL =
  "(?:(?:grand |sub[ -]?|sous-)?(?:totals?|totale|totaal)(?: general)?|sum|suma|somme|(?:gesamt|zwischen|teil)?(?:summe|ergebnis)|gesamt|insgesamt)";
const ONLY_LABEL = new RegExp(`^${LABEL}:?$`);
const WITH_LABEL = new RegExp(`^${LABEL}:? (?:for |of )?(.+)$|^(.+) ${LABEL}$`);
const MAYBE_LABEL = /tota|sum|somme|gesamt|ergebnis/i;
const SELLING = /^(sell|ask|verkauf|venta|vente)$/i;
const SIDE = /^(side|direction|buy ?\/ ?sell|b\/s)$/i;

/** Refuses a row that adds up others: by its label alone, by a label beside a buyer's name, or by its quantity. */
export function refuseTotals({ rows, kept, columns, source }: Book, quantities: readonly number[]): void {
  const labelOf = (index: number): string => rows[index][columns.buyer ?? rows[index].findIndex(Boolean)] ?? "";
  let names: Set<string> | undefined;
  let sum = 0;
  kept.forEach((index, at) => {
    if (MAYBE_LABEL.test(labelOf(index))) {
      names ??= new Set(kept.map((row) => fold(labelOf(row))));
      const label = fold(labelOf(index));
      const [, after, before] = WITH_LABEL.exec(label) ?? [];
      const whose = after ?? before;
      if (ONLY_LABEL.test(label) || (whose && (names.has(whose) || quantities[at] === sum))) {
        const choice = `${skipHint(index)}; if it is a bid, give --keep-totals`;
        refuse(rowPlace(source, index), `is a total of other rows, going by ${quote(labelOf(index))}; ${choice}`);
      }
    }
    sum += quantities[at];
  });
}

/** Refuses a book in which a column that nothing reads marks some rows as offers to sell. */
export function refuseSellers({ rows, kept, names, source }: Book, unused: readonly number[]): void {
  for (const at of unused) {
    const isSide = SIDE.test(names[at]);
    const index = kept.find(
      (row) => SELLING.test(rows[row][at] ?? "") || (isSide && /^(s|offer)$/i.test(rows[row][at] ?? "")),
    );
    if (index === undefined) continue;
    const choice = `say which rows are bids with --where ${quote(`${names[at]}=VALUE`)}`;
    refuse(rowPlace(source, index), `${quote(rows[index][at])} marks an offer to sell; ${choice}`);
  }
}
