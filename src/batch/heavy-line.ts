// Reading a heavy line and setting up its market take seconds without a pause, so its time is kept from outside the thread.
import type { Piscina } from "piscina";
import { mayBeHeavy } from "../io/heavy.js";
import { LIMITS } from "../market/limits.js";
import { DEFAULT_TIMEOUT } from "../runtime/budget.js";
import { idText } from "./id.js";
import { digestOf } from "./jobs.js";
import type { Line } from "./lines.js";
import type { Answers, Chunk } from "./worker.js";

const GRACE_SECONDS = 1.5;
/** Reading a line and listing its result take about this long, and are set aside from the time for the search. */
const SECONDS_PER_BYTE = 6e-7;
const SECONDS_PER_BUYER = 6e-6;
const MANY_BUYERS = 20_000;

/** About how many buyers a line stands for without listing them. */
function counted(bytes: string): number {
  let buyers = 0;
  for (const [, count] of bytes.matchAll(/"(?:count|draw)"\s*:\s*"?([\d.eE+]+)/g)) buyers += Number(count) || 0;
  return buyers;
}

export function isHeavy({ bytes = "" }: Line): boolean {
  return mayBeHeavy(bytes) || counted(bytes) > MANY_BUYERS;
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

/** Answers a chunk of one heavy line. If that overruns, the pool replaces the thread and the line is undecided. */
export async function answerHeavy(pool: Piscina<Chunk, Answers>, chunk: Chunk): Promise<Answers> {
  const { lines, defaults } = chunk;
  const [line] = lines;
  const limit = defaults.timeout ?? DEFAULT_TIMEOUT;
  const { bytes = "" } = line;
  const aside = bytes.length * SECONDS_PER_BYTE + Math.min(counted(bytes), LIMITS.buyers) * SECONDS_PER_BUYER;
  const timeout = Math.max(limit / 2, limit - aside);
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
