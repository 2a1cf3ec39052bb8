// A row that adds up other rows.
import { quote } from "../../../exact/text.js";
import { refuse } from "../../../market/fields.js";
import { rowPlace, skipHint } from "../grid.js";
import { fold } from "../header.js";
import type { Book } from "../rows.js";
import type { Bid } from "../shapes/bids.js";

const LABEL =
  "(?:(?:grand |sub[ -]?|sous-)?(?:totals?|totale|totaal)(?: general)?|sum|suma|somme|(?:gesamt|zwischen|teil)?(?:summe|ergebnis)|gesamt|insgesamt)";
const ONLY_LABEL = new RegExp(`^${LABEL}:?$`);
const WITH_LABEL = new RegExp(`^${LABEL}:? (?:for |of )?(.+)$|^(.+) ${LABEL}$`);
const MAYBE_LABEL = /tota|sum|somme|gesamt|ergebnis/i;

/** Refuses a row that adds up others: by its label alone, by a label beside a buyer's name, or by the quantity of its bids. */
export function refuseTotals(book: Book, buyer: number | undefined, bids: readonly Bid[]): void {
  const { rows, kept } = book;
  if (book.settings.keepTotals) return;
  const labelOf = (index: number): string => rows[index][buyer ?? rows[index].findIndex(Boolean)] ?? "";
  let names: Set<string> | undefined;
  let [sum, next] = [0, 0];
  for (const index of kept) {
    const before = sum;
    while (bids[next]?.row === index) sum += bids[next++].quantity;
    if (!MAYBE_LABEL.test(labelOf(index))) continue;
    names ??= new Set(kept.map((row) => fold(labelOf(row))));
    const label = fold(labelOf(index));
    const [, leading, trailing] = WITH_LABEL.exec(label) ?? [];
    const whose = leading ?? trailing;
    if (ONLY_LABEL.test(label) || (whose && (names.has(whose) || (before > 0 && sum === 2 * before)))) {
      const choice = `${skipHint(book, index)}; if it is a bid, give --keep-totals`;
      refuse(rowPlace(book, index), `is a total of other rows, going by ${quote(labelOf(index))}; ${choice}`);
    }
  }
}
