import { setTimeout } from "node:timers/promises";
import { readBytes, sourceOf } from "../io/files.js";
import { mayBeHeavy } from "../io/heavy.js";
import { isGzip, isZip } from "../io/unpack.js";
import { buyerCount } from "../market/scaled.js";
import type { Market } from "../market/types.js";
import { DEFAULT_TIMEOUT, type RunOptions } from "../runtime/budget.js";
import { useGlpk } from "../solvers/glpk.js";
import type { JudgingFlags } from "./flags.js";
import { loadMarket, type MarketFlags } from "./market.js";
import { EXIT, emit, note, runOptions, type SolvingFlags } from "./output.js";
import { isWatched, reach, type Stage, takeOver, watch } from "./watch.js";

/** With fewer buyers in a light input, no step takes long between two pauses. */
const MANY_BUYERS = 20_000;
/** Listing a buyer in the result takes about this long, and is set aside from the time for the search. */
const SECONDS_PER_BUYER = 4e-6;

/** Up to this size the exact search has OPT long before GLPK has loaded. */
const [FEW_BUYERS, FEW_ITEMS] = [20, 1000];

export interface Asked<T> {
  readonly market: Market;
  readonly result: T;
  /** The time that is left, for a report. */
  readonly limits: RunOptions;
}

/** What a command reads and asks. */
interface Work<I, T> {
  readonly mostBytes?: number;
  /** The input, how many buyers a result would list, and what to tell the user of how it was read. */
  readonly read: (bytes: Uint8Array, source: string) => Promise<{ input: I; buyers?: number; remarks?: string[] }>;
  readonly ask: (input: I, limits: RunOptions) => T | Promise<T>;
  /** More keys for the result, if the work has to be given up. */
  readonly unanswered?: (stage: Stage) => object;
}

/** A pipe that stays silent must not hold the command past its limit. */
function within<T>(reading: Promise<T>, deadline: number, signal: AbortSignal): Promise<T | undefined> {
  const wait = Math.min(Math.max(deadline - Date.now(), 100), 2 ** 31 - 1);
  return Promise.race([reading, setTimeout(wait, undefined, { signal, ref: false }).catch(() => undefined)]);
}

function leave(): Promise<never> {
  return new Promise(() => process.stdout.write("", () => process.exit()));
}

/** Reads a file and asks a question of it, both within one time limit. If that passes first, the command ends here. */
export async function askFile<I, T>(
  path: string,
  flags: SolvingFlags,
  { mostBytes, read, ask, unanswered }: Work<I, T>,
): Promise<{ input: I; result: T; limits: RunOptions }> {
  const options = runOptions(flags);
  const [source, signal] = [sourceOf(path), options.signal as AbortSignal];
  const handover = isWatched ? await takeOver() : undefined;
  const started = handover?.started ?? Date.now();
  const deadline = started + 1000 * (flags.timeout ?? DEFAULT_TIMEOUT);
  const secondsLeft = (): number => Math.max((deadline - Date.now()) / 1000, 1e-3);
  const giveUp = (stage: Stage): Promise<never> => {
    const what = stage === "reading" ? `while reading ${source}` : `before anything was proved of ${source}`;
    const text = signal.aborted ? `interrupted ${what}` : `time ran out ${what}; raise --timeout`;
    const reason = signal.aborted ? "interrupted" : "time";
    note(`pricecert: ${text}`);
    emit({ ...unanswered?.(stage), verdict: "undecided", reason, stage }, flags, () => `UNDECIDED: ${text}.`);
    return leave();
  };
  const bytes =
    handover?.bytes ?? (await within(readBytes(path, mostBytes), deadline, signal)) ?? (await giveUp("reading"));
  const handOver = async (): Promise<never> => {
    const outcome = await watch({ bytes, started }, deadline, signal);
    if (outcome === "reading" || outcome === "working") return giveUp(outcome);
    if (typeof outcome === "string") note("pricecert: interrupted before all was written");
    process.exitCode = typeof outcome === "string" ? EXIT.interrupted : outcome;
    return leave();
  };

  const heavy = mayBeHeavy(bytes) || process.argv.slice(2).some(mayBeHeavy) || isGzip(bytes) || isZip(bytes);
  if (!isWatched && heavy) await handOver();
  const { input, buyers = 0, remarks = [] } = await read(bytes, source);
  if (!isWatched && buyers > MANY_BUYERS) await handOver();
  for (const remark of remarks) note(remark);
  reach("working");
  const timeout = Math.max(secondsLeft() / 2, secondsLeft() - buyers * SECONDS_PER_BUYER);
  const result = await ask(input, { ...options, timeout });
  reach("answering");
  return { input, result, limits: { ...options, timeout: Math.max(1, secondsLeft()) } };
}

export async function askMarket<T>(
  path: string,
  flags: MarketFlags & SolvingFlags & Pick<JudgingFlags, "engine">,
  ask: (market: Market, limits: RunOptions) => T | Promise<T>,
): Promise<Asked<T>> {
  const read: Work<Market, T>["read"] = async (bytes, source) => {
    const { market, remarks } = await loadMarket(bytes, source, flags);
    const buyers = buyerCount(market);
    if (flags.engine === "search" && market.kind === "known") useGlpk(buyers > FEW_BUYERS || market.items > FEW_ITEMS);
    return { input: market, buyers, remarks };
  };
  const { input: market, ...rest } = await askFile(path, flags, { read, ask });
  return { market, ...rest };
}
