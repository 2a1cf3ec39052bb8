import { createRequire } from "node:module";
import { pipeline } from "node:stream";
import type * as Zlib from "node:zlib";
import { refuse } from "../market/fields.js";
import { isGzip } from "./unpack.js";

// Loaded on first use, so that a plain file does not wait for it.
const load = createRequire(import.meta.url);

/** As `gunzip`, for a stream of any length. */
export async function* gunzipping(stream: AsyncIterable<Buffer>, source: string): AsyncGenerator<Buffer> {
  const chunks = stream[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return;
  async function* all(): AsyncGenerator<Buffer> {
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  if (!isGzip(first.value)) return yield* all();
  try {
    yield* pipeline(all(), (load("node:zlib") as typeof Zlib).createGunzip(), () => {});
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (code.startsWith("Z_")) refuse(source, `is a damaged gzip file: ${message}`);
    throw error;
  }
}
