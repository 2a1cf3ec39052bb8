// A column that tells buyers from sellers. Offers to sell that are read as bids spoil every figure.
import { refuse } from "../../../market/fields.js";
import { argument, ignoreFlag, label, listed, reference, rowPlace } from "../grid.js";
import { fold, words } from "../header.js";
import type { Book } from "../rows.js";
import { tally } from "./unread.js";

const MOST_SIDES = 12;
const any = (list: string): RegExp => new RegExp(`(^| )(${list.replaceAll(" ", "|")})($| )`);

const BUYING = any(
  "buy(s|ers?|ing)? bids? purchases? bought demands? (an|ein)?kauf(en|er)? nachfrage gebote? achats? achet(er|eurs?) " +
    "demandes? compra[rs]? comprador(es)? demanda acquist[oi] acquirente domanda procura (in|aan)?koop kopen koper vraag",
);
/** These mean selling wherever they stand alone. */
const SELLS =
  "sell(s|ers?|ing)? asks? verk(auf|aeuf)(e|en|er)? ventas? vender vendedor(es)? ventes? vend(re|eurs?) vendit[ae] " +
  "venditore vendas? verk(oop|open|oper)";
const ONLY_SELLING = new RegExp(`^(${SELLS.replaceAll(" ", "|")})$`);
/** These do only beside a word for buying, or under a header for the side. */
const SELLING = any(
  `${SELLS} offers? off supply supplier sales? sold angebote? offres? ofertas? offert[ae] aanbod laat`,
);

const OFFER = "order|offer|bid|trade|transaction|curve|oferta|orden|offre|ordre|offerta|ordine|ordem";
const SIDE = any(
  "side direction dir seite richtung sens cote lado sentido direccion lato verso direzione direcao kant zijde richting bs purpose",
);
const KIND = "type|kind|typ|art|tipo|nature|soort";
const TYPE_OF_OFFER = new RegExp(
  `(${OFFER}|angebots|gebots|auftrags) ?(${KIND})\\b|\\b(${KIND}) ((of|de|d|di|del) )*(${OFFER})`,
);
const INITIALS = /^(b s|s b|c v|k v|a v|b a|b o)$/;
const flagOf = (verbs: string): RegExp => new RegExp(`^(is ?)?(${verbs})( (flag|ind|indicator|order))?$`);
const BUY_FLAG = flagOf("buy|buyer|buying|bid|demand|purchase|kauf|achat|compra|acquisto|koop");
const SELL_FLAG = flagOf("sell|seller|selling|ask|offer|supply|sale|verkauf|vente|venta|vendita|venda|verkoop");

const TRUE = /^(true|t|yes|y|1|x|ja|wahr|oui|vrai|si|sim|verdadero|vero|waar)$/;
const FALSE = /^(false|f|no|n|0|nein|nee|falsch|non|faux|nao|falso|onwaar)$/;
/** Marks for buying, each with those for selling that go with it. */
const MARKS: Readonly<Record<string, string>> = {
  b: "a s o",
  c: "v",
  k: "v",
  a: "v",
  d: "s o",
  n: "a",
  1: "2 -1",
  "+": "-",
};

function namesSide(header: string): boolean {
  const text = words(header);
  return SIDE.test(text) || INITIALS.test(text) || (BUYING.test(text) && SELLING.test(text));
}

function markOf(value: string): string {
  return fold(value)
    .replace("−", "-")
    .replace(/^\+(?=\d)|(?<=\d)[.,]0+$/g, "");
}

/** The value that marks a bid, where one is known, and those that mark an offer to sell. */
interface Sides {
  readonly buy?: string;
  readonly sell: string;
}

function byWords(header: string, values: readonly string[]): Sides | undefined {
  const short = values.length <= MOST_SIDES ? values.filter((value) => words(value).split(" ").length <= 3) : [];
  const says = (value: string, word: RegExp, not: RegExp): boolean =>
    word.test(words(value)) && !not.test(words(value));
  // In "sell bid" and "oferta de compra", the other word only means an order.
  const sells = (value: string): boolean => any(SELLS).test(words(value)) || says(value, SELLING, BUYING);
  const buy = short.find((value) => BUYING.test(words(value)) && !sells(value));
  const headed = namesSide(header) || TYPE_OF_OFFER.test(words(header));
  const sell =
    values.find((value) => ONLY_SELLING.test(fold(value))) ??
    (buy !== undefined || headed ? short.find(sells) : undefined);
  // "Order type: offer", with no bid to set it against, may well be an offer to buy.
  const vague = buy === undefined && !namesSide(header) && sell !== undefined && /^of/.test(fold(sell));
  return sell === undefined || vague ? undefined : { buy, sell };
}

function byMarks(header: string, values: readonly string[]): Sides | undefined {
  const text = words(header);
  const marked = (mark: RegExp | string): string | undefined =>
    values.find((value) => (typeof mark === "string" ? markOf(value) === mark : mark.test(markOf(value))));
  const [yes, no] = [marked(TRUE), marked(FALSE)];
  const onlyFlags = values.every((value) => value === "" || TRUE.test(markOf(value)) || FALSE.test(markOf(value)));
  // Under "bid" or "offer", ones and zeros may be amounts.
  if (onlyFlags && !(/^(bid|offer|ask)$/.test(text) && /\d/.test(values.join("")))) {
    if (BUY_FLAG.test(text) && no !== undefined) return { buy: yes, sell: no };
    if (SELL_FLAG.test(text) && yes !== undefined) return { buy: no ?? marked(""), sell: yes };
  }
  const side = namesSide(header);
  const headed = side || TYPE_OF_OFFER.test(text) || (BUY_FLAG.test(text) && values.length === 2 && text !== "bid");
  if (!headed && !new RegExp(`^(${KIND}|action)$`).test(text)) return undefined;
  // Under a bare "type", a and b or 1 and 2 are as likely kinds of buyer.
  const pairs = Object.entries(headed ? MARKS : { b: "s", c: "v", k: "v" });
  for (const [mark, others] of pairs) {
    const [buy, sell] = [
      marked(mark),
      others
        .split(" ")
        .map(marked)
        .find((value) => value !== undefined),
    ];
    if (buy !== undefined && sell !== undefined) return { buy, sell };
  }
  if (headed && yes !== undefined && no !== undefined) return { sell: no };
  const letters = values.filter((value) => markOf(value).length === 1);
  const sell = (headed ? marked(side ? /^[sv]$/ : "v") : undefined) ?? (side ? letters[1] : undefined);
  return sell === undefined ? undefined : { sell };
}

export function doubtSides(book: Book, unread: readonly number[]): void {
  for (const at of [...unread, ...book.filterColumns]) {
    const [header, values] = [book.names[at], [...tally(book, at).keys()]];
    const worded = byWords(header, values);
    const sides = worded ?? (values.length <= MOST_SIDES ? byMarks(header, values) : undefined);
    if (!sides) continue;
    const where = `--where ${argument(`${reference(book, at)}=${sides.buy ?? "VALUE"}`)}`;
    if (book.filterColumns.includes(at)) {
      if (worded || sides.buy)
        book.warn(
          `the rows kept have ${listed([sides.sell])} under ${label(book, at)}, and are read as bids though they seem offers to sell; for bids, give ${where}`,
        );
      continue;
    }
    const row = book.kept.find((index) => (book.rows[index][at] ?? "") === sides.sell) as number;
    const fault = `${label(book, at)} tells buyers from sellers: it holds ${listed(values)}`;
    refuse(
      rowPlace(book, row),
      `${fault}. Say which rows are bids, as with ${where}; if all are, give ${ignoreFlag(book, at)}`,
    );
  }
}
