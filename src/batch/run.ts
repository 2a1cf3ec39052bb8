import { sourceOf } from "../io/files.js";
import { startPool } from "../runtime/pool.js";
import { type Counts, type Defaults, digestOf } from "./jobs.js";
import type { Line } from "./lines.js";
import type { Answers, Chunk } from "./worker.js";

const MOST_LINES = 128;
/** Quick lines travel together until a chunk takes about this long. Slow ones travel alone, so that no thread idles. */
const CHUNK_MS = 25;
const CHUNKS_PER_THREAD = 8;

export interface Batch {
  readonly path: string;
  readonly jobs: AsyncIterable<Line[]>;
  readonly defaults: Defaults;
  readonly threads: number;
  readonly counts: Counts;
  readonly write: (text: string) => Promise<void>;
  /** Once aborted, nothing more is written. */
  readonly signal?: AbortSignal;
}

/** Answers lines on a pool of threads, and writes the results in input order with a bounded number in flight. */
export async function runBatch({ path, jobs, defaults, threads, counts, write, signal }: Batch): Promise<void> {
  const pool = await startPool<Chunk, Answers>("batch/worker.js", threads);
  const source = sourceOf(path);
  let [size, stopped] = [1, false];
  const answer = async (lines: readonly Line[]): Promise<Answers[]> => {
    try {
      const answers = await pool.run({ source, lines, defaults });
      size = Math.max(1, Math.min(2 * size, MOST_LINES, Math.floor((CHUNK_MS * lines.length) / answers.milliseconds)));
      return [answers];
    } catch (error) {
      if (stopped) return [];
      // The thread died, as it does when memory runs out. Only the line to blame should fail.
      if (lines.length > 1) return (await Promise.all(lines.map((line) => answer([line])))).flat();
      const [{ number: line }] = lines;
      const cause = `${source}: line ${line}: ${(error as Error).message}`;
      const text = JSON.stringify({ line, digest: digestOf(lines[0], defaults), fault: "internal", error: cause });
      return [{ text: `${text}\n`, outcomes: ["internal"], milliseconds: 0 }];
    }
  };

  let fail: (error: unknown) => void;
  const ended = new Promise<void>((resolve, reject) => {
    fail = reject;
    if (signal?.aborted) resolve();
    signal?.addEventListener("abort", () => resolve(), { once: true });
  });
  const feed = async (): Promise<void> => {
    const inFlight: Promise<void>[] = [];
    for await (const lines of jobs) {
      for (let at = 0; at < lines.length && !stopped; ) {
        const chunk = lines.slice(at, at + size);
        at += chunk.length;
        const written = Promise.all([answer(chunk), inFlight.at(-1)]).then(async ([all]) => {
          for (const { text, outcomes } of all) {
            if (stopped) return;
            for (const outcome of outcomes) counts[outcome]++;
            await write(text);
          }
        });
        written.catch(fail);
        if (inFlight.push(written) > CHUNKS_PER_THREAD * threads) await inFlight.shift();
      }
    }
    await inFlight.at(-1);
  };
  try {
    await Promise.race([feed(), ended]);
  } finally {
    stopped = true;
    await pool.destroy();
  }
}
