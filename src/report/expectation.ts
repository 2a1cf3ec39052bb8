import type { Estimated } from "../game/sampling.js";
import type { Estimate, OptimumEstimate } from "../verdict/estimate.js";
import type { GameCertification, Move } from "../verdict/expected.js";
import {
  brief,
  counted,
  fields,
  nameCell,
  orderText,
  paragraphs,
  type Table,
  table,
  tableText,
  tally,
} from "./format.js";

type Expected = GameCertification;

export function itemsText(items: number | readonly string[]): string {
  return typeof items === "number" ? `${items}` : `{${items.map(nameCell).join(", ")}}`;
}

function intervalText({ mean, lower, upper }: Estimated): string {
  const [middle, from, to] = [mean, lower, upper].map((value) => Number(value.toPrecision(5)));
  return `about ${middle} (${from} to ${to})`;
}

export function estimateHeadline(estimate: Estimate | OptimumEstimate): string {
  const found =
    "ratio" in estimate
      ? `these prices keep ${intervalText(estimate.ratio)} of the expected OPT`
      : `the expected OPT is ${intervalText(estimate.opt)}`;
  const basis = `${counted(estimate.samples, "sample")}, seed ${estimate.seed}, ${estimate.confidence * 100}% confidence`;
  return `ESTIMATE, not a proof: ${found}, from ${basis}.`;
}

export function estimateRows({ welfare, opt, play }: Estimate): [string, string][] {
  return [
    ["Estimated welfare", intervalText(welfare)],
    ["Estimated OPT", intervalText(opt)],
    ["Estimated for", play],
  ];
}

function strategyText(moves: readonly Move<number | readonly string[]>[]): string {
  const headers = [moves[0].buyersLeft ? "Buyers left" : ">#", "Items left", "Comes", "Takes, for each valuation"];
  return `Where the adversary has a choice:\n${table(
    headers,
    moves,
    ({ turn, buyersLeft, itemsLeft, buyer, takes }) => [
      buyersLeft ? tally(buyersLeft.map(nameCell)) : `${turn}`,
      itemsText(itemsLeft),
      nameCell(buyer),
      takes.map(itemsText).join(", "),
    ],
    15,
  )}`;
}

export function hasExpectations(result: Expected): boolean {
  return result.kind === "bayesian" || result.priors || result.order === "random";
}

export function purchaseTable(result: Expected): Table<[number, Expected["witness"][number]]> {
  const sets = result.kind === "distinct" ? [hasExpectations(result) ? "May take" : "Takes"] : [];
  return {
    headers: [">#", "Buyer", ...sets, ">Quantity", ">Pays", ">Value"],
    rows: [...result.witness.entries()],
    cells: ([turn, row]) => [
      result.order === "adaptive" || result.order === "random" ? "" : `${turn + 1}`,
      nameCell(row.buyer),
      ...("items" in row ? [itemsText(row.items)] : []),
      typeof row.quantity === "number" ? `${row.quantity}` : brief(row.quantity),
      brief(row.paid),
      brief(row.value),
    ],
  };
}

/** Each buyer's purchase, and the adversary's moves. */
export function expectationText(result: Expected): string {
  if (result.witness.length === 0) return "No order could be followed exactly within the limits.";
  const priors = hasExpectations(result);
  const sets = result.kind === "distinct";
  const purchases = tableText(purchaseTable(result));
  const found = result.exact || typeof result.order !== "string" ? "" : " found";
  return paragraphs([
    `${priors ? "Expected purchases" : "Purchases"} in ${orderText(result.order)}${found}:\n${purchases}`,
    priors && result.strategy.length > 0 && strategyText(result.strategy),
    sets &&
      result.allocation.length > 0 &&
      `An optimal allocation:\n${fields(result.allocation.map(({ buyer, items, value }) => [nameCell(buyer), `${itemsText(items)}, worth ${brief(value)}`]))}`,
  ]);
}
