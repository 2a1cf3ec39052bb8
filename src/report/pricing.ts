import type { Rational } from "../exact/rational.js";
import type { BestPricing, CandidateResult, Defeat, TheoremPricing } from "../pricing/result.js";
import type { Interval } from "../verdict/verdict.js";
import { certificationHeadline, evidenceText, factRows, playText } from "./certification.js";
import {
  brief,
  briefFigure,
  fields,
  figure,
  nameCell,
  paragraphs,
  pricesText,
  type Table,
  table,
  tableText,
  tally,
} from "./format.js";
import { policyText } from "./policy.js";
import { ratioCeiling } from "./verdict.js";

/** More would push the answer off the screen. */
const MOST_DEFEATS = 6;

function welfareCell({ welfare, bounds }: { welfare: Rational; bounds?: Interval }): string {
  return bounds ? `${brief(bounds.lower)} to ${brief(bounds.upper)}` : brief(welfare);
}

export function theoremHeadline(result: TheoremPricing): string {
  return certificationHeadline(
    result,
    result.theorem === "ladder" ? "the ladder's prices" : `the prices of Theorem ${result.theorem}`,
  );
}

export function candidateTable({ candidates }: TheoremPricing): Table<CandidateResult> {
  return {
    headers: ["", "Theorem", "Candidate", "Prices", ">Welfare", "Ratio"],
    rows: candidates,
    cells: (it) => [
      it.chosen ? "*" : "",
      it.theorem,
      it.label,
      pricesText(it.prices),
      welfareCell(it),
      `${it.exact ? "" : "at least "}${briefFigure(it.ratio)}`,
    ],
  };
}

export function theoremText(result: TheoremPricing): string {
  const candidates = tableText(candidateTable(result));
  return paragraphs([
    theoremHeadline(result),
    fields([...factRows(result), result.closeness && ["Closeness to XOS", figure(result.closeness)]]),
    result.candidates.length > 0 && `Candidates, with the best marked:\n${candidates}`,
    evidenceText(result),
    result.ratio.lt(1) &&
      `A theorem's prices need not be the best for one market: try --best uniform or --best static.`,
  ]);
}

export function bestHeadline(result: BestPricing): string {
  const kind = `${result.best} pricing`;
  const [found, ceiling] = [figure(result.ratio), figure(ratioCeiling(result))];
  const state = result.exact
    ? `the best ${kind} keeps exactly ${found} of OPT`
    : `the best ${kind} found keeps at least ${found} of OPT, and none keeps more than ${ceiling}`;
  const where = playText(result);
  if (result.verdict === "refuted")
    return `REFUTED: no ${kind} reaches ${figure(result.guarantee)} ${where.replace(/,$/, "")}; ${state}.`;
  const claim =
    result.guarantee && !(result.exact && result.guarantee.eq(result.ratio)) ? figure(result.guarantee) : "";
  const outcome = claim && (result.verdict === "certified" ? `, which meets ${claim}` : `, which leaves ${claim} open`);
  return `${result.verdict.toUpperCase()}: ${where} ${state}${outcome}.`;
}

function defeatsText(defeats: readonly Defeat[]): string {
  const steps = ({ run }: Defeat): string =>
    tally(run.map(({ buyer, quantity }) => `${nameCell(buyer)} takes ${quantity}`)) || "nobody buys";
  const range = ({ prices }: Defeat): string[] =>
    prices ? [prices.to ? `${brief(prices.from)} to ${brief(prices.to)}` : `${brief(prices.from)} and up`] : [];
  const headers = defeats[0]?.prices ? ["Price", ">Welfare", "Run"] : [">Welfare at most", "Run begins"];
  const rows = table(
    headers,
    defeats,
    (defeat) => [...range(defeat), brief(defeat.welfare), steps(defeat)],
    MOST_DEFEATS,
  );
  return `Whatever the prices, one of these runs can happen:\n${rows}`;
}

export function bestText(result: BestPricing): string {
  return paragraphs([
    bestHeadline(result),
    fields(factRows(result)),
    result.defeats && defeatsText(result.defeats),
    policyText(result),
    evidenceText(result),
  ]);
}
