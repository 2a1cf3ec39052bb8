// Unread columns that could as well be the price or the quantity, or a further pair of them.
import type { Bidders } from "../buyers.js";
import { type Band, refuseRivals } from "../columns.js";
import { columnFlag, ignoreFlag, label } from "../grid.js";
import { bare, numbered, rankOf, readsCumulative, readsSummed, words } from "../header.js";
import type { Book } from "../rows.js";
import { countsOwnRows, countsRows, floats, isProduct, varies } from "./unread.js";

type Role = "quantity" | "price";

const MENTIONS = {
  price: /price|preis|prix|precio|prezzo|preco|prijs|\bpx\b/,
  quantity: /quantit|qty|volume|\bsize|menge|cantidad/,
};
const LIKE_A_BID = /\b(bids?|offer(ed)?|wtp|willingness|valuation|gebot|puja|oferta|offre|offerta)\b/;
const ABOUT_A_BID =
  /\b(id|no|nr|num|number|count|time|date|rank|type|status|fee|bond|increment|open(ing)?|min(imum)?|ref|step)\b/;
/** The outcome of a sale, or the other side's terms: never the bid. */
const OUTCOME =
  /clos(e|ing)|clear|settle|market|\blast\b|final|winning|strike|paid|alloc|allot|award|fill|accept|execut|match|reserve|average|\bavg\b|\bask|sell|schluss|zuschlag|cloture|cierre|casad/;
/** A header that says itself that it is the bid. */
const EXPLICIT = /\b(bid|limit)\b/;

/** How a rival's header compares with that of the column chosen: as good, or only worth a warning. */
function standing(rival: string, chosen: string, role: Role): "equal" | "lesser" | undefined {
  const text = words(rival);
  if (OUTCOME.test(text) || readsSummed(rival) || readsCumulative(rival)) return undefined;
  const { stem, number = 0 } = numbered(rival) ?? {};
  // A data frame numbers the second of two equal headers.
  if (stem !== undefined && rankOf(stem, role) >= 0) return number < 1000 ? "equal" : undefined;
  if (rankOf(rival, role) < 0) {
    return role === "price" &&
      LIKE_A_BID.test(text) &&
      !ABOUT_A_BID.test(text) &&
      !MENTIONS.quantity.test(text) &&
      !EXPLICIT.test(bare(chosen))
      ? "lesser"
      : undefined;
  }
  // Beside a quantity, an "amount" is money and a "unit" is a plant or a measure.
  if (/^(amount|unit)$/.test(bare(rival))) return undefined;
  if (!EXPLICIT.test(bare(chosen))) return "equal";
  return bare(rival) === "offer price" ? undefined : "lesser";
}

function doubtRole(book: Book, band: Band, role: Role, unread: readonly number[], bidders: Bidders): number[] {
  const chosen = role === "price" ? band.amount : band.quantity;
  if (chosen === undefined) return [];
  const [quantities, prices] = [band.quantity, band.amount].map((at) =>
    at === undefined ? undefined : floats(book, at),
  );
  const own = (role === "price" ? prices : quantities) ?? [];
  return unread.filter((at) => {
    const rank = standing(book.names[at], book.names[chosen], role);
    const numbers = rank && floats(book, at);
    if (!numbers || numbers.every((number, row) => number === own[row] || Number.isNaN(number))) return false;
    // A "bid" is often the bid's number, or its total.
    if (countsRows(numbers) || countsOwnRows(numbers, bidders) > 0) return false;
    if (quantities && prices && isProduct(numbers, quantities, prices)) return false;
    const flat = { rival: own.length > 1 && !varies(numbers), own: own.length > 1 && !varies(own) };
    // A price that is the same for all, beside bids that differ, is the one at which the sale closed.
    const closing = role === "price" && ((flat.own && !flat.rival) || OUTCOME.test(words(book.names[chosen])));
    if (closing || (rank === "equal" && (flat.own || !flat.rival)))
      refuseRivals(
        book,
        role,
        [at, chosen].sort((a, b) => a - b),
      );
    const choice = `choose with ${columnFlag(book, role, chosen)} or ${columnFlag(book, role, at)}`;
    book.warn(`the ${role} is taken from ${label(book, chosen)}, but could be ${label(book, at)}; ${choice}`);
    return true;
  });
}

/** A price and a quantity that are both unread, such as "second price" and "second quantity". */
function doubtPair(book: Book, unread: readonly number[]): number[] {
  const [quantity, price] = (["quantity", "price"] as const).map((role) =>
    unread.find((at) => {
      const text = words(book.names[at]);
      return (
        MENTIONS[role].test(text) &&
        !OUTCOME.test(text) &&
        !readsSummed(text) &&
        !readsCumulative(text) &&
        floats(book, at)
      );
    }),
  );
  if (quantity === undefined || price === undefined || quantity === price) return [];
  const choice = `if they are bids too, name every band with --column quantity= and --column price=; if not, give ${ignoreFlag(book, price)}`;
  book.warn(`${label(book, quantity)} and ${label(book, price)} are not read; ${choice}`);
  return [quantity, price];
}

/** Refuses or warns of the rivals of columns that no flag names. Returns those that it has warned of. */
export function doubtRivals(
  book: Book,
  bands: readonly Band[],
  unread: readonly number[],
  bidders: Bidders,
): Set<number> {
  const { named } = book.settings;
  const guessed: Role[] = [];
  if (named.quantity.length === 0) guessed.push("quantity");
  if (named.price.length + named.total.length === 0) guessed.push("price");
  const pair = guessed.length > 0 ? doubtPair(book, unread) : [];
  // Beside numbered bands, a lone "price" or "quantity" sums them up; a lone numbered one has lost its partner.
  const rest = unread.filter((at) => !pair.includes(at) && (bands.length === 1 || numbered(book.names[at])));
  return new Set([...pair, ...guessed.flatMap((role) => doubtRole(book, bands[0], role, rest, bidders))]);
}
