import { createReadStream } from "node:fs";
import { open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { refuse } from "../market/fields.js";
import { LIMITS } from "../market/limits.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "is a folder, not a file",
  ENOTDIR: "part of the path is not a folder",
  EACCES: "permission denied",
  ENOSPC: "no space left on the device",
};

/** Turns an error of the file system into one that names the file, and passes on any other. */
export function refuseFile(path: string, error: unknown): never {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (!code || !syscall) throw error;
  return refuse(path, CAUSES[code] ?? message);
}

export function sourceOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** A file's bytes, or standard input's for `-`. Reading stops as soon as the size limit is passed. */
export async function readBytes(path: string, limit: number = LIMITS.fileBytes): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 })) {
      size += chunk.length;
      if (size > limit) refuse(sourceOf(path), `past the limit of ${limit / 2 ** 20} MiB on a file's size`);
      chunks.push(chunk);
    }
  } catch (error) {
    refuseFile(sourceOf(path), error);
  }
  return Buffer.concat(chunks);
}

/** Writes a whole file or nothing: an old file stays until the new one is complete. */
export async function writeAtomically(path: string, text: string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const old = await stat(target).catch(() => undefined);
  const draft = `${target}.${process.pid}.tmp`;
  try {
    // Renaming would replace a device or a pipe, so those are written in place.
    if (old && !old.isFile()) return await writeFile(path, text);
    const file = await open(draft, "w", old?.mode);
    try {
      await file.writeFile(text);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    refuseFile(path, error);
  }
}
