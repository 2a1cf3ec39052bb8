import { typesAlong } from "../adversary/bounds.js";
import { encodeRuns } from "../adversary/encoding.js";
import { pathProgram } from "../adversary/lp.js";
import { Rational } from "../exact/rational.js";
import { readChoice, refuse } from "../market/fields.js";
import { requireKnown } from "../market/kinds.js";
import { readOrder } from "../market/order.js";
import { pricesFor } from "../market/prices.js";
import { type PricedMarket, priceMarket, scaleMarket } from "../market/scaled.js";
import type { Market } from "../market/types.js";
import { assert } from "../solvers/smt.js";
import { type CertifyOptions, certify } from "./certify.js";
import { staticOrder } from "./known.js";
import { optimum } from "./optimum.js";
import { readRatio, type Warned, warned } from "./verdict.js";

export const EXPORT_FORMATS = ["smt2", "lp"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];
export type ExportOptions = Omit<CertifyOptions, "engine" | "certificate">;

/** Undecided when the figure that the question needs was not found in time. */
export type Export =
  | { readonly verdict: "certified"; readonly format: ExportFormat; readonly text: string }
  | { readonly verdict: "undecided"; readonly format: ExportFormat };

const TOO_LARGE = "past the limit on the size of an export";

/** The question that `certify` answers, as text for another solver. No name or other text of the user's goes into it. */
export async function exportProblem(
  market: Market,
  format: ExportFormat,
  options: ExportOptions = {},
): Promise<Export & Warned> {
  return warned(await exportAny(market, format, options), market);
}

async function exportAny(market: Market, chosen: ExportFormat, options: ExportOptions): Promise<Export> {
  const format = readChoice(chosen, "format", EXPORT_FORMATS);
  const known = requireKnown(market, "export");
  const ratio = readRatio(options.ratio);
  const arrivals = staticOrder(readOrder(options.order, known), known);
  if (arrivals === "best")
    refuse("order", "the best order is not one question for a solver; export the worst order or a given one");
  const priced = priceMarket(known, pricesFor(known, options.prices));
  const order = arrivals === "worst" ? undefined : typesAlong(priced, arrivals);
  if (format === "lp") {
    if (ratio) refuse("ratio", "does not apply to the lp format, whose optimum is the worst-case welfare itself");
    return { verdict: "certified", format, text: linearProgram(priced, order) };
  }

  const encoding = encodeRuns(priced, order, true) ?? refuse(known.source, TOO_LARGE);
  const found = ratio ? await optimum(known, options) : await certify(known, { ...options, engine: "search" });
  if (!found.exact) return { verdict: "undecided", format };
  const claimed = "welfare" in found ? found.welfare : found.opt.mul(ratio ?? 1);
  const lines = [
    `; Is there a run with welfare below ${claimed}? OPT is ${found.opt}.`,
    "; unsat certifies the claim, and sat refutes it.",
    `; Amounts are multiplied by ${priced.scale}. Buyers alike are one type; types are numbered from 0 as they appear.`,
    "(set-logic QF_LIA)",
    encoding.script,
    assert(encoding.atMost(claimed.mul(priced.scale).ceil() - 1n)),
    "(check-sat)\n",
  ];
  return { verdict: "certified", format, text: lines.join("\n") };
}

/** Values are written as exact decimals if they all are, and otherwise multiplied to whole numbers. */
function linearProgram(priced: PricedMarket, order: readonly number[] | undefined): string {
  const { scale } = scaleMarket(priced.market);
  const places = Array.from({ length: 16 }, (_, digits) => digits).find(
    (digits) => 10n ** BigInt(digits) % scale === 0n,
  );
  const factor = places === undefined ? scale : 10n ** BigInt(places);
  const coefficient = (value: bigint): string => {
    const digits = `${Rational.of(value * factor, priced.scale)}`;
    return places ? digits.padStart(places + 1, "0").replace(new RegExp(`.{${places}}$`), ".$&") : digits;
  };
  const body =
    pathProgram(priced, order, coefficient) ?? refuse(priced.market.source, `${TOO_LARGE}; smt2 holds larger supplies`);
  const header = [
    `\\ The optimum is the worst-case welfare${places === undefined ? `, multiplied by ${scale}` : ""}.`,
    `\\ take_i_s_k: ${order ? "arrival" : "a buyer of type"} i, counted from 0, finds s items sold and takes k. end_s: the run stops at s.`,
  ];
  return `${header.join("\n")}\n${body}`;
}
