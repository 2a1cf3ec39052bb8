import { setTimeout } from "node:timers/promises";
import { readBytes, sourceOf } from "../io/files.js";
import { isGzip, isZip } from "../io/unpack.js";
import { buyerCount } from "../market/scaled.js";
import type { Market } from "../market/types.js";
import { DEFAULT_TIMEOUT, type RunOptions } from "../runtime/budget.js";
import { loadMarket, type MarketFlags } from "./market.js";
import { emit, note, runOptions, type SolvingFlags } from "./output.js";
import { isWatched, reach, type Stage, takeOver, watch } from "./watch.js";

/** Below these sizes no step takes long between two pauses. */
const LARGE_BYTES = 2 ** 17;
const MANY_BUYERS = 20_000;
/** Listing a buyer in the result takes about this long, and is set aside from the time for the search. */
const SECONDS_PER_BUYER = 4e-6;

export interface Asked<T> {
  readonly market: Market;
  readonly result: T;
  /** The time that is left, for a report. */
  readonly limits: RunOptions;
}

/** A pipe that stays silent must not hold the command past its limit. */
async function bytesWithin(path: string, deadline: number, signal: AbortSignal): Promise<Uint8Array | undefined> {
  const wait = Math.min(Math.max(deadline - Date.now(), 100), 2 ** 31 - 1);
  return Promise.race([readBytes(path), setTimeout(wait, undefined, { signal, ref: false }).catch(() => undefined)]);
}

function giveUp(stage: Stage, source: string, flags: SolvingFlags, signal: AbortSignal): Promise<never> {
  const what = stage === "reading" ? `while reading ${source}` : `before anything was proved of ${source}`;
  const text = signal.aborted ? `interrupted ${what}` : `time ran out ${what}; raise --timeout`;
  note(`pricecert: ${text}`);
  emit(
    { verdict: "undecided", reason: signal.aborted ? "interrupted" : "time", stage },
    flags,
    () => `UNDECIDED: ${text}.`,
  );
  return leave();
}

function leave(): Promise<never> {
  return new Promise(() => process.stdout.write("", () => process.exit()));
}

/** Reads a market and asks a question of it, both within one time limit. If that passes first, the command ends here. */
export async function askMarket<T>(
  path: string,
  flags: MarketFlags & SolvingFlags,
  ask: (market: Market, limits: RunOptions) => T | Promise<T>,
): Promise<Asked<T>> {
  const options = runOptions(flags);
  const [source, signal] = [sourceOf(path), options.signal as AbortSignal];
  const handover = isWatched ? await takeOver() : undefined;
  const started = handover?.started ?? Date.now();
  const deadline = started + 1000 * (flags.timeout ?? DEFAULT_TIMEOUT);
  const secondsLeft = (): number => Math.max((deadline - Date.now()) / 1000, 1e-3);
  const bytes =
    handover?.bytes ?? (await bytesWithin(path, deadline, signal)) ?? (await giveUp("reading", source, flags, signal));
  const handOver = async (): Promise<never> => {
    const outcome = await watch({ bytes, started }, deadline, signal);
    if (typeof outcome === "string") return giveUp(outcome, source, flags, signal);
    process.exitCode = outcome;
    return leave();
  };

  if (!isWatched && (bytes.length > LARGE_BYTES || isGzip(bytes) || isZip(bytes))) await handOver();
  const { market, remarks } = await loadMarket(bytes, source, flags);
  const buyers = buyerCount(market);
  if (!isWatched && buyers > MANY_BUYERS) await handOver();
  for (const remark of remarks) note(remark);
  reach("working");
  const timeout = Math.max(secondsLeft() / 2, secondsLeft() - buyers * SECONDS_PER_BUYER);
  const result = await ask(market, { ...options, timeout });
  reach("answering");
  return { market, result, limits: { ...options, timeout: Math.max(1, secondsLeft()) } };
}
