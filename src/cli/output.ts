import { toDecimal } from "../exact/text.js";
import { isClosedPipe } from "../io/files.js";
import { jsonPieces } from "../io/format.js";
import { plain, plainData } from "../report/format.js";
import type { Progress, RunOptions } from "../runtime/budget.js";
import type { Verdict } from "../verdict/verdict.js";

export const EXIT = { certified: 0, refuted: 1, input: 2, undecided: 3, internal: 4, interrupted: 130 } as const;

export interface SolvingFlags {
  readonly json?: boolean;
  readonly timeout?: number;
}

const interruption = new AbortController();
let progressShown = false;
let lastProgress = 0;
let outputTaken = false;

/** All that is printed passes here, so no control or direction character but a line break reaches a terminal. */
export function print(stream: NodeJS.WriteStream, text: string): void {
  clearProgress();
  stream.write(text.replace(/[^\n]+/g, plain));
}

/**
 * A stream that fails ends nothing, so the files asked for are still written. The exit code stays the verdict's,
 * unless a result was lost that its reader still wanted.
 */
export function guardStreams(): void {
  let lost: Error | undefined;
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error) => {
    if (!isClosedPipe(error)) lost ??= error;
  });
  process.on("exit", () => {
    if (!lost || process.exitCode === EXIT.input || process.exitCode === EXIT.internal) return;
    note(`pricecert: standard output: ${lost.message}`);
    process.exitCode = EXIT.input;
  });
}

/** Leaves standard output to a file that was sent there. The result then goes to standard error. */
export function yieldOutput(): void {
  outputTaken = true;
}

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
  process.once("SIGINT", () => {
    interruption.abort();
    // Ending by `exit` lets a watched child be ended too.
    if (process.listenerCount("SIGINT") === 0) process.once("SIGINT", () => process.exit(EXIT.interrupted));
  });
  return { timeout, signal: interruption.signal, onProgress: process.stderr.isTTY ? showProgress : undefined };
}

/** A remark for the user, kept off standard output. Only an indented line may follow its first. */
export function note(text: string): void {
  print(process.stderr, `${text.replace(/\n(?! {2})/g, plain)}\n`);
}

/** Prints a result as JSON or as text, and sets the exit code from its verdict. */
export function emit<T extends object>(
  result: T & { verdict?: Verdict },
  flags: SolvingFlags,
  text: (result: T) => string,
): void {
  const stream = outputTaken ? process.stderr : process.stdout;
  for (const piece of flags.json ? jsonPieces(result) : [text(plainData(result))]) print(stream, piece);
  print(stream, "\n");
  const stopped = result.verdict === "undecided" && interruption.signal.aborted;
  process.exitCode = stopped ? EXIT.interrupted : EXIT[result.verdict ?? "certified"];
}
