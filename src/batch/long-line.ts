// Reading a long line and setting up its market take seconds without a pause, so its time is kept from outside the thread.
import type { Piscina } from "piscina";
import { DEFAULT_TIMEOUT } from "../runtime/budget.js";
import { idText } from "./id.js";
import { digestOf } from "./jobs.js";
import type { Line } from "./lines.js";
import type { Answers, Chunk } from "./worker.js";

const LONG_BYTES = 2 ** 17;
const GRACE_SECONDS = 1.5;
/** Reading a line and listing its result take about this long, and are set aside from the time for the search. */
const SECONDS_PER_BYTE = 6e-7;

export function isLong({ bytes = "" }: Line): boolean {
  return bytes.length > LONG_BYTES;
}

/** The line may not be JSON at all, since it was never read to its end. */
function idOf({ bytes = "" }: Line): string | undefined {
  try {
    const id = bytes.includes('"id"') ? idText(Buffer.from(bytes, "latin1").toString()) : undefined;
    JSON.parse(id ?? "");
    return id;
  } catch {
    return undefined;
  }
}

/** Answers a chunk of one long line. If that overruns, the pool replaces the thread and the line is undecided. */
export async function answerLong(pool: Piscina<Chunk, Answers>, chunk: Chunk): Promise<Answers> {
  const { lines, defaults } = chunk;
  const [line] = lines;
  const limit = defaults.timeout ?? DEFAULT_TIMEOUT;
  const timeout = Math.max(limit / 2, limit - (line.bytes?.length ?? 0) * SECONDS_PER_BYTE);
  const milliseconds = Math.ceil(1000 * (limit + GRACE_SECONDS));
  const signal = milliseconds < 2 ** 31 ? AbortSignal.timeout(milliseconds) : undefined;
  try {
    return await pool.run({ ...chunk, defaults: { ...defaults, timeout } }, { signal });
  } catch (error) {
    if (!signal?.aborted) throw error;
    const id = idOf(line);
    const opening = `{"line":${line.number},"digest":"${digestOf(line, defaults)}",${id ? `"id":${id},` : ""}`;
    const text = `${opening}"verdict":"undecided","reason":"time"}\n`;
    return { pieces: [Buffer.from(text)], outcomes: ["undecided"], milliseconds };
  }
}
