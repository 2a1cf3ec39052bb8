import type { Certification } from "../certify/certify.js";
import type { DynamicCertification } from "../certify/dynamic.js";
import type { OptimumResult } from "../certify/optimum.js";
import { brief, fields, figure, nameCell, orderText, paragraphs, pricesText, table } from "./format.js";
import { runTable } from "./run.js";
import { enginesText, figureRows, headline } from "./verdict.js";

type Certified = Certification | DynamicCertification;

export function factsText(result: Certified): string {
  return fields([
    ...figureRows(result),
    [result.kind === "dynamic" ? "First prices" : "Prices", pricesText(result.prices)],
    ["Engines", enginesText(result.engines)],
    ["Method", result.method],
  ]);
}

export function evidenceText(result: Certified): string {
  const title = result.order === "worst" ? "Worst run" : `Worst ties in ${orderText(result.order)}`;
  return `${title}${result.exact ? "" : " found"}, beside an optimal allocation:\n${runTable(result.witness, result.allocation)}`;
}

export function certificationHeadline(result: Certified): string {
  return headline(result, `in ${orderText(result.order)} these prices keep`);
}

export function certificationText(result: Certified): string {
  return paragraphs([certificationHeadline(result), factsText(result), evidenceText(result)]);
}

export function optimumText(result: OptimumResult): string {
  return paragraphs([
    result.exact
      ? `OPT is ${figure(result.opt)}.`
      : `UNDECIDED: OPT is between ${figure(result.bounds.lower)} and ${figure(result.bounds.upper)}.`,
    fields([["Engines", enginesText(result.engines)]]),
    result.allocation.length > 0 &&
      table(["Buyer", ">Gets", ">Value"], result.allocation, ({ buyer, quantity, value }) => [
        nameCell(buyer),
        `${quantity}`,
        brief(value),
      ]),
  ]);
}
