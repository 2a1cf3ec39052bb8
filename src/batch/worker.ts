import { type CertifyOptions, certify } from "../certify/certify.js";
import type { Verdict } from "../certify/verdict.js";
import { decode } from "../io/decode.js";
import { exactNumber, parseJson } from "../io/json.js";
import { InputError } from "../market/errors.js";
import { refuse } from "../market/fields.js";
import { LIMITS } from "../market/limits.js";
import { drawFrom } from "../market/priors.js";
import { toMarket } from "../market/schema.js";
import { conform, requestShape } from "../market/shape.js";
import { bestPricing } from "../pricing/best.js";
import { priceByTheorem } from "../pricing/by-theorem.js";
import type { PricingKind } from "../pricing/result.js";
import type { TheoremId } from "../pricing/table.js";
import { useGlpk } from "../solvers/glpk.js";
import { ARRAY_ADVICE, type Defaults, digestOf, type LineOutcome } from "./jobs.js";
import type { Line } from "./lines.js";

export interface Chunk {
  readonly source: string;
  readonly lines: readonly Line[];
  readonly defaults: Defaults;
}

export interface Answers {
  /** One line of JSON for each line in. */
  readonly text: string;
  readonly outcomes: readonly LineOutcome[];
  readonly milliseconds: number;
}

function solve(data: Record<string, unknown>, defaults: Defaults, place: string): Promise<{ verdict: Verdict }> {
  const { id: _id, market: inner, ratio, order, theorem, best, draw, ...rest } = data;
  // Prices stay in the market unless it is given under `market`.
  const given = { ratio, order, theorem, best, draw, ...(inner !== undefined && rest) };
  const own =
    Object.values(given).some((it) => it !== undefined) || inner !== undefined
      ? conform(requestShape, given, place)
      : {};
  const written = toMarket(inner ?? rest, place);
  const market = own.draw === undefined ? written : drawFrom(written, own.draw);
  const asks = (own.theorem ?? own.best) ? own : defaults;
  const options = {
    timeout: defaults.timeout,
    engine: defaults.engine,
    prices: own.prices ?? defaults.prices,
    ratio: own.ratio ?? defaults.ratio,
    order: own.order ?? defaults.order,
  } as CertifyOptions;
  if (asks.theorem && asks.best) refuse(place, "has both `theorem` and `best`; keep one");
  if (asks.best) return bestPricing(market, asks.best as PricingKind, options);
  return asks.theorem ? priceByTheorem(market, asks.theorem as TheoremId, options) : certify(market, options);
}

async function answer(line: Line, { source, defaults }: Chunk): Promise<{ text: string; outcome: LineOutcome }> {
  const place = `${source}: line ${line.number}`;
  let id: unknown;
  const written = (result: object): string =>
    JSON.stringify({ line: line.number, digest: digestOf(line, defaults), id, ...result });
  try {
    if (line.bytes === undefined) refuse(place, `past the limit of ${LIMITS.fileBytes / 2 ** 20} MiB on a line`);
    const text = /[\0\x80-\xff]/.test(line.bytes) ? decode(Buffer.from(line.bytes, "latin1"), place).text : line.bytes;
    const data = parseJson(text, place, exactNumber) as Record<string, unknown>;
    if (Array.isArray(data)) refuse(place, ARRAY_ADVICE);
    if (typeof data !== "object" || data === null) refuse(place, "expected a market as one JSON object");
    id = data.id;
    const result = await solve(data, defaults, place);
    return { text: written(result), outcome: result.verdict };
  } catch (error) {
    const outcome = error instanceof InputError ? "input" : "internal";
    const { message } = error as Error;
    return {
      text: written({
        fault: outcome,
        error: message.startsWith(place) ? message.replace(": line 1, column", ", column") : `${place}: ${message}`,
      }),
      outcome,
    };
  }
}

export default async function answerAll(chunk: Chunk): Promise<Answers> {
  const started = performance.now();
  useGlpk(chunk.defaults.engine !== "search");
  let text = "";
  const outcomes: LineOutcome[] = [];
  for (const line of chunk.lines) {
    const result = await answer(line, chunk);
    text += `${result.text}\n`;
    outcomes.push(result.outcome);
  }
  return { text, outcomes, milliseconds: performance.now() - started };
}
