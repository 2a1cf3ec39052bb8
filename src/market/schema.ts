import { Rational } from "../exact/rational.js";
import { quote, toDecimal } from "../exact/text.js";
import { commonDenominator, readAmount, readChoice, readLot, readQuantity, readWhole, refuse } from "./fields.js";
import { type Locate, readSetValuation, readValuation } from "./forms.js";
import { LIMITS } from "./limits.js";
import { readItemPrices, readPrices } from "./prices.js";
import { conform, FORMS, type FormsDocument, type MarketDocument, marketShape, placeOf } from "./shape.js";
import type { DistinctMarket, Market, Numeric, PricesInput, RandomBuyer, Supply } from "./types.js";

/** Validates the data of a market file. `source` names it in messages. */
export function toMarket(data: unknown, source: string): Market {
  const document = conform(marketShape, data, source);
  const written = document.prices as PricesInput | undefined;
  if (Array.isArray(document.items)) return toDistinctMarket(document, document.items.map(String), source);

  const { items, lot } = readSupply(document.items, document.lot, source);
  const disposal = readChoice(`${document.freeDisposal ?? false}`, `${source}: freeDisposal`, ["true", "false"]);
  const context = { items, lot, freeDisposal: disposal === "true" };
  const buyers = readBuyers(document, source, (forms, at) => readValuation(forms, context, at));
  const prices = written === undefined ? undefined : readPrices(written, context, `${source}: prices`);
  const supply = { source, items, ...(prices && { prices }), ...(lot && { lot }) };
  if (document.buyers.some((buyer) => buyer.prior)) return { kind: "bayesian", ...supply, buyers };
  return {
    kind: "known",
    ...supply,
    buyers: buyers.map(({ name, count, prior }) => ({ name, count, valuation: prior[0].valuation })),
  };
}

export function readSupply(supply: Numeric, size: Numeric | undefined, source: string): Pick<Supply, "items" | "lot"> {
  const lot = size === undefined ? undefined : readLot(size, `${source}: lot`);
  const place = `${source}: items`;
  return { items: readWhole(readQuantity(supply, place, lot, 1), place, 1, LIMITS.items), ...(lot && { lot }) };
}

function toDistinctMarket(document: MarketDocument, items: string[], source: string): DistinctMarket {
  const place = `${source}: items`;
  if (items.length === 0) refuse(place, "lists no item");
  if (items.length > LIMITS.distinctItems) refuse(place, `past the limit of ${LIMITS.distinctItems} items that differ`);
  const twice = items.find((item, index) => items.indexOf(item) < index);
  if (twice !== undefined) refuse(place, `${quote(twice)} is listed twice`);
  if (document.lot !== undefined) refuse(`${source}: lot`, "does not apply to items that differ");
  const buyers = readBuyers(document, source, (forms, at) => readSetValuation(forms, items, at));
  const written = document.prices as PricesInput | undefined;
  const prices = written === undefined ? undefined : readItemPrices(written, items, `${source}: prices`);
  return { kind: "distinct", source, items, buyers, ...(prices && { prices }) };
}

function readBuyers<V>(
  document: MarketDocument,
  source: string,
  read: (forms: FormsDocument, at: Locate) => V,
): RandomBuyer<V>[] {
  if (document.buyers.length === 0) refuse(`${source}: buyers`, "lists no buyer");
  const positions = new Map<string, number>();
  let total = 0;
  return document.buyers.map((buyer, index) => {
    const at: Locate =
      (...path) =>
      () =>
        placeOf(source, document, ["buyers", index, ...path]);
    const name = String(buyer.name ?? index + 1).trim();
    if (name === "") refuse(at("name"), "is empty");
    if (positions.has(name)) {
      refuse(at(), `the name ${quote(name)} is also buyer ${positions.get(name)}'s; use \`count\` for buyers alike`);
    }
    positions.set(name, index + 1);
    const count = buyer.count === undefined ? 1 : readWhole(buyer.count, at("count"), 1, LIMITS.buyers);
    total += count;
    if (total > LIMITS.buyers) refuse(at(), `past the limit of ${LIMITS.buyers} buyers`);

    requireOneForm(buyer, BUYER_FORMS, at);
    if (!buyer.prior) return { name, count, prior: [{ probability: Rational.ONE, valuation: read(buyer, at) }] };
    const prior = buyer.prior.map((outcome, entry) => {
      const within: Locate = (...path) => at("prior", entry, ...path);
      requireOneForm(outcome, FORMS, within);
      return { probability: readAmount(outcome.probability, within("probability")), valuation: read(outcome, within) };
    });
    requireUnitSum(
      prior.map(({ probability }) => probability),
      at,
    );
    return { name, count, prior: prior.filter(({ probability }) => !probability.isZero()) };
  });
}

const BUYER_FORMS = [...FORMS, "prior"];

function requireOneForm(entry: Record<string, unknown>, forms: readonly string[], at: Locate): void {
  const present = forms.filter((form) => entry[form] !== undefined);
  if (present.length === 0) refuse(at(), `needs one of ${forms.join(", ")}`);
  if (present.length > 1) refuse(at(), `has both ${present[0]} and ${present[1]}; keep one`);
}

function requireUnitSum(probabilities: readonly Rational[], at: Locate): void {
  commonDenominator(probabilities, at("prior"));
  const sum = Rational.sum(probabilities);
  if (sum.eq(1)) return;
  const hint = probabilities.map(roundedFraction).find(Boolean) ?? 'write a third as "1/3", not 0.33';
  refuse(at("prior"), `the probabilities add up to ${sum} (${toDecimal(sum, 8)}), not 1. Numbers are exact: ${hint}`);
}

/** A hint where a probability looks like a rounded third, sixth, seventh or ninth. */
function roundedFraction(probability: Rational): string | undefined {
  for (const parts of [3, 6, 7, 9]) {
    const near = Rational.of(probability.mul(parts).add(Rational.of(1, 2)).floor(), parts);
    const error = near.max(probability).sub(near.min(probability));
    if (near.denominator > 2n && !error.isZero() && error.lt(Rational.of(1, 140))) {
      return `write "${near}" if ${toDecimal(probability, 12)} stands for it`;
    }
  }
  return undefined;
}
