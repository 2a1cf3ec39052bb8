import type { Verdict } from "../certify/verdict.js";
import { toDecimal } from "../exact/text.js";
import { plain } from "../report/format.js";
import type { Progress, RunOptions } from "../runtime/budget.js";

export const EXIT = { certified: 0, refuted: 1, input: 2, undecided: 3, internal: 4, interrupted: 130 } as const;

export interface SolvingFlags {
  readonly json?: boolean;
  readonly timeout?: number;
}

const interruption = new AbortController();
let progressShown = false;
let lastProgress = 0;

function showProgress({ stage, lower, upper }: Progress): void {
  const seconds = process.uptime();
  if (seconds < 1 || seconds - lastProgress < 0.1) return;
  lastProgress = seconds;
  const range = lower && upper ? `: between ${toDecimal(lower)} and ${toDecimal(upper)}` : "";
  const line = plain(`${seconds.toFixed(0)} s  ${stage}${range}`).slice(0, (process.stderr.columns || 80) - 1);
  process.stderr.write(`\r\x1b[K${line}`);
  progressShown = true;
}

function clearProgress(): void {
  if (progressShown) process.stderr.write("\r\x1b[K");
  progressShown = false;
}

/** The first Ctrl-C ends the work and prints what is proved; a second one ends the process. */
export function runOptions({ timeout }: SolvingFlags): RunOptions {
  process.once("SIGINT", () => interruption.abort());
  return { timeout, signal: interruption.signal, onProgress: process.stderr.isTTY ? showProgress : undefined };
}

/** A remark for the user, kept off standard output. */
export function note(text: string): void {
  clearProgress();
  process.stderr.write(`${text.split("\n").map(plain).join("\n")}\n`);
}

/** Prints a result as JSON or as text, and sets the exit code from its verdict. */
export function emit<T extends object>(
  result: T & { verdict?: Verdict },
  flags: SolvingFlags,
  text: (result: T) => string,
): void {
  clearProgress();
  process.stdout.write(`${flags.json ? JSON.stringify(result) : text(result)}\n`);
  const stopped = result.verdict === "undecided" && interruption.signal.aborted;
  process.exitCode = stopped ? EXIT.interrupted : EXIT[result.verdict ?? "certified"];
}
