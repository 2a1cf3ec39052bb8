import { sourceOf } from "../io/files.js";
import { jsonLine } from "../io/format.js";
import { startPool } from "../runtime/pool.js";
import { answerHeavy, isHeavy } from "./heavy-line.js";
import { type Counts, type Defaults, digestOf } from "./jobs.js";
import type { Line } from "./lines.js";
import type { Answers, Chunk } from "./worker.js";

const MOST_LINES = 128;
/** Quick lines travel together until a chunk takes about this long. Slow ones travel alone, so that no thread idles. */
const CHUNK_MS = 25;
const CHUNKS_PER_THREAD = 8;
/** Long lines are not read further ahead than this, once each thread has one. */
const MOST_BYTES_AHEAD = 32 * 2 ** 20;

export interface Batch {
  readonly path: string;
  readonly jobs: AsyncIterable<Line[]>;
  readonly defaults: Defaults;
  readonly threads: number;
  readonly counts: Counts;
  /** Resolves to false once nobody reads any more. */
  readonly write: (bytes: Uint8Array) => Promise<boolean>;
  /** Once aborted, nothing more is written. */
  readonly signal?: AbortSignal;
}

/** Runs so many tasks at once, in the order asked. A task's clock can then start when a thread is free for it. */
function gate(width: number): <T>(task: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = [];
  let free = width;
  return async (task) => {
    if (free-- <= 0) await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      free++;
      waiting.shift()?.();
    }
  };
}

/**
 * Answers lines on a pool of threads, and writes the results in input order with a bounded number in flight.
 * Says whether it came to the end.
 */
export async function runBatch({ path, jobs, defaults, threads, counts, write, signal }: Batch): Promise<boolean> {
  const pool = await startPool<Chunk, Answers>("bin/batch-worker.js", threads);
  const source = sourceOf(path);
  let [size, stopped] = [1, false];
  const whenFree = gate(threads);
  const answer = async (lines: readonly Line[]): Promise<Answers | undefined> => {
    try {
      const answers = await whenFree(() => {
        if (stopped) throw new Error("stopped");
        const chunk = { source, lines, defaults };
        return isHeavy(lines[0]) ? answerHeavy(pool, chunk) : pool.run(chunk);
      });
      const pace = Math.floor((CHUNK_MS * answers.outcomes.length) / answers.milliseconds);
      size = Math.max(1, Math.min(2 * size, MOST_LINES, pace));
      return answers;
    } catch (error) {
      // The thread died, as it does when memory runs out. Only the line to blame should fail.
      if (stopped || lines.length > 1) return undefined;
      const [{ number: line }] = lines;
      const cause = `${source}: line ${line}: ${(error as Error).message}`;
      const text = jsonLine({ line, digest: digestOf(lines[0], defaults), fault: "internal", error: cause });
      return { pieces: [Buffer.from(`${text}\n`)], outcomes: ["internal"], milliseconds: 0 };
    }
  };

  let stop: () => void;
  let fail: (error: unknown) => void;
  const ended = new Promise<boolean>((resolve, reject) => {
    fail = reject;
    stop = (): void => {
      stopped = true;
      resolve(false);
    };
    if (signal?.aborted) stop();
    signal?.addEventListener("abort", stop, { once: true });
  });
  /** Writes what a thread answered. Lines that it left are asked again, one at a time. */
  const deliver = async (lines: readonly Line[], answers: Answers | undefined): Promise<void> => {
    if (stopped) return;
    const { pieces = [], outcomes = [] } = answers ?? {};
    for (const outcome of outcomes) counts[outcome]++;
    for (const piece of pieces) if (!(await write(piece))) return stop();
    for (const line of lines.slice(outcomes.length)) if (!stopped) await deliver([line], await answer([line]));
  };
  let writing: Promise<void> = Promise.resolve();
  const feed = async (): Promise<boolean> => {
    const inFlight: { written: Promise<void>; bytes: number }[] = [];
    const isFull = (): boolean =>
      inFlight.length > CHUNKS_PER_THREAD * threads ||
      (inFlight.length > threads && inFlight.reduce((sum, { bytes }) => sum + bytes, 0) > MOST_BYTES_AHEAD);
    for await (const lines of jobs) {
      for (let at = 0; at < lines.length && !stopped; ) {
        const next = lines.slice(at, at + size);
        // A heavy line travels alone, since its thread may have to be ended.
        const chunk = next.some(isHeavy) ? next.slice(0, 1) : next;
        at += chunk.length;
        writing = Promise.all([answer(chunk), writing]).then(([answers]) => deliver(chunk, answers));
        writing.catch(fail);
        inFlight.push({ written: writing, bytes: chunk.reduce((sum, { bytes = "" }) => sum + bytes.length, 0) });
        while (isFull()) await inFlight.shift()?.written;
      }
      if (stopped) break;
    }
    await writing;
    return !stopped;
  };
  try {
    return await Promise.race([feed(), ended]);
  } finally {
    stopped = true;
    await pool.destroy();
    // A result that is partly written is finished. A failure to write has been passed on above.
    await writing.catch(() => {});
  }
}
