import type { Verdict } from "../certify/verdict.js";
import type { PaperEntry, PaperResult } from "../paper/catalogue.js";
import { briefFigure, paragraphs, table } from "./format.js";

export const OUTCOME: Readonly<Record<Verdict, string>> = {
  certified: "holds",
  refuted: "FAILS",
  undecided: "undecided",
};

export function paperHeadline({ verdict, entries }: PaperResult): string {
  const held = entries.filter((entry) => entry.verdict === "certified").length;
  return `${verdict.toUpperCase()}: ${held} of ${entries.length} results came out as stated, on the markets computed.`;
}

export const SUMMARY_HEADERS = ["Result", "Setting", "The paper", "Measured", "On", ""];

export function summaryRow({ id, setting, claim, checks: [first], size, verdict }: PaperEntry): string[] {
  const where = /market of|100 items/.test(first.what) ? first.what.replace(/,.*/, "") : (size ?? "its market");
  return [
    id,
    setting,
    claim,
    briefFigure(first.measured),
    /seeded/.test(first.what) ? `seeded, ${where}` : where,
    OUTCOME[verdict],
  ];
}

/** The paper's summary of results, with a measured column. */
export function summaryText(result: PaperResult): string {
  return paragraphs([paperHeadline(result), table(SUMMARY_HEADERS, result.entries, summaryRow, Infinity)]);
}

export function entriesText(result: PaperResult): string {
  const sections = result.entries.map(({ id, kind, setting, claim, size, checks }) => {
    const rows = table(
      ["Check", "Measured", "Expected", ""],
      checks,
      ({ what, measured, relation, expected, verdict }) => [
        what,
        briefFigure(measured),
        `${relation} ${briefFigure(expected)}`,
        OUTCOME[verdict],
      ],
    );
    return `${kind} ${id} (${setting}): ${claim}.${size ? ` Here ${size}.` : ""}\n${rows}`;
  });
  return paragraphs([paperHeadline(result), ...sections]);
}
