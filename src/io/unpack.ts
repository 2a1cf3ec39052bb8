import { createRequire } from "node:module";
import { pipeline } from "node:stream";
import type * as Zlib from "node:zlib";
import type * as Fflate from "fflate";
import { refuse } from "../market/fields.js";
import { LIMITS } from "../market/limits.js";

// Loaded on first use, so that a plain file does not wait for them.
const load = createRequire(import.meta.url);
/** Deflate packs about a thousand to one at best, so a step this small cannot overshoot the limit by much. */
const STEP_BYTES = 16_384;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

function refuseSize(source: string, limit: number): never {
  return refuse(source, `past the limit of ${limit / 2 ** 20} MiB on a file's size, once unpacked`);
}

/** What a gzip file holds. Any other bytes come back as they are. */
export function gunzip(bytes: Uint8Array, source: string, limit: number = LIMITS.fileBytes): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  try {
    return (load("node:zlib") as typeof Zlib).gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE") refuseSize(source, limit);
    return refuse(source, `is a damaged gzip file: ${message}`);
  }
}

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

/** The wanted entries of a zip file. The sizes that it declares may be false, so the bytes are counted as they come. */
export function unzip(bytes: Uint8Array, source: string, wanted: RegExp): Map<string, Buffer> {
  const { Unzip, UnzipInflate } = load("fflate") as typeof Fflate;
  const entries = new Map<string, Buffer>();
  let size = 0;
  const reader = new Unzip((entry) => {
    if (!wanted.test(entry.name)) return;
    const chunks: Uint8Array[] = [];
    entry.ondata = (error, chunk, last) => {
      if (error) throw error;
      size += chunk.length;
      chunks.push(chunk);
      if (last) entries.set(entry.name, Buffer.concat(chunks));
    };
    entry.start();
  });
  reader.register(UnzipInflate);
  try {
    for (let at = 0; at < bytes.length && size <= LIMITS.fileBytes; at += STEP_BYTES) {
      reader.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    }
  } catch (error) {
    refuse(source, `is a damaged archive: ${(error as Error).message}`);
  }
  return size > LIMITS.fileBytes ? refuseSize(source, LIMITS.fileBytes) : entries;
}

export function zip(entries: ReadonlyMap<string, Uint8Array>): Uint8Array {
  return (load("fflate") as typeof Fflate).zipSync(Object.fromEntries(entries), { level: 0 });
}
