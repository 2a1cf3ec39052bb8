// A column that splits the rows into groups. They may be separate sales, which must not be pooled.
import { type Bidders, sameGroups } from "../buyers.js";
import { argument, columnFlag, ignoreFlag, label, listed, reference } from "../grid.js";
import { words } from "../header.js";
import { isNumber } from "../numbers.js";
import type { Book } from "../rows.js";
import { MOST_VALUES, tally } from "./unread.js";

const MOST_WARNINGS = 5;
const any = (list: string): RegExp =>
  new RegExp(`\\b(${list.replaceAll(" ", "|")})(s|e|en|es)?( ?(id|no|nr|code))?\\b`);

/** Under these, any two values are two sales. */
const SALE = any(
  "auction tender sale lot round session market product item good commodity symbol ticker instrument security isin " +
    "hour period slot interval year month week region zone area node currency treatment scenario auktion " +
    "ausschreibung los runde stunde jahr monat gebiet produkt markt wahrung enchere vente heure periode annee mois " +
    "produit marche devise subasta hora periodo ano mes zona producto mercado moneda asta ora anno prodotto mercato " +
    "leilao produto veiling uur jaar regio",
);
/** These may be a bid's own, so only values that repeat make groups. */
const OCCASION = any("date day time country group datum tag zeit land jour pays fecha dia pais data giorno paese dag");
/** What is said of one bid, or how it fared. */
const DETAIL = any(
  "note comment remark description memo bemerkung notiz kommentar remarque commentaire nota step rank band tier " +
    "level segment line row index seq sequence position stufe rang bid gebot",
);
const MEASURE = any(
  "price quantity qty volume unit size amount value total cost fee paid payment budget share allocated allocation " +
    "awarded filled won weight score rating preis menge betrag prix quantite montant precio cantidad importe",
);

function splits(book: Book, at: number, counts: ReadonlyMap<string, number>, { column }: Bidders): boolean {
  const header = words(book.names[at]);
  const values = [...counts.keys()].filter(Boolean);
  const numeric = values.slice(0, 100).every(isNumber);
  // Amounts repeat too, but have fractions, or a header that says what they are.
  if (counts.size < 2 || (numeric && (MEASURE.test(header) || values.some((value) => /[.,]\d*[1-9]/.test(value)))))
    return false;
  if (SALE.test(header)) return true;
  if (counts.size > MOST_VALUES || (DETAIL.test(header) && !/\b(type|status|kind)\b/.test(header))) return false;
  const alone = [...counts.values()].filter((count) => count === 1).length;
  if (2 * alone > book.kept.length) return false;
  // A buyer's address says no more than her name.
  if (OCCASION.test(header)) return column === undefined || counts.size <= 3 || !sameGroups(book, column, at);
  if (column !== undefined && sameGroups(book, column, at)) return false;
  // Nearly every label stands in several rows, while many an amount stands in one.
  return !numeric || (10 * alone <= counts.size && counts.size <= Math.max(3, book.kept.length / 4));
}

/** Warns of each column that splits the rows, and returns those columns. */
export function doubtGroups(book: Book, unread: readonly number[], bidders: Bidders): number[] {
  const found: number[] = [];
  for (const at of unread) {
    const counts = tally(book, at);
    if (!splits(book, at, counts, bidders)) continue;
    const values = [...counts.keys()];
    const number = counts.size > MOST_VALUES ? `over ${MOST_VALUES}` : counts.size;
    const choices = [
      `pick one with --where ${argument(`${reference(book, at)}=${values[0].length <= 40 ? values[0] : "VALUE"}`)}`,
      bidders.column === undefined &&
        !book.settings.wide &&
        `if they are buyers, give ${columnFlag(book, "buyer", at)}`,
      `if they are one sale, give ${ignoreFlag(book, at)}`,
    ];
    const fault = `${label(book, at)} splits the rows into ${number} groups (${listed(values.slice(0, 13))}), which are read as one sale`;
    book.warn([fault, ...choices].filter(Boolean).join("; "));
    if (found.push(at) === MOST_WARNINGS) break;
  }
  return found;
}
