import { access, constants, stat } from "node:fs/promises";
import { dirname } from "node:path";
import type { Certificate } from "../checker/format.js";
import { writeCertificate } from "../io/certificate.js";
import { refuseFile } from "../io/files.js";
import { parseMarket, writeMarket } from "../io/market.js";
import { refuse } from "../market/fields.js";
import type { HardMarket } from "../research/counterexample.js";

/** Writes a result's certificate to its file, and returns the rest of the result for printing. */
export async function savingCertificate<T extends object>(result: T, path: string | undefined): Promise<T> {
  const { certificate, ...rest } = result as T & { certificate?: Certificate };
  if (path !== undefined && certificate) await writeCertificate(path, certificate);
  return rest as T;
}

/** Writes a result's counterexample or hardest market, and puts the file's name into its command. */
export async function savingHardMarket<T extends object>(result: T, path: string | undefined): Promise<T> {
  const key = "counterexample" in result ? "counterexample" : "hardest";
  const hard = (result as Record<string, HardMarket | undefined>)[key];
  if (path === undefined || !hard) return result;
  await writeMarket(path, parseMarket(hard.market));
  const word = /^[\w./][\w./-]*$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
  return { ...result, [key]: { ...hard, command: hard.command.replace("FILE", () => word) } };
}

/** Refuses a file that cannot be written before the work starts, rather than after it. */
export async function requireWritable(...paths: (string | undefined)[]): Promise<void> {
  for (const path of paths) {
    if (path === undefined) continue;
    const old = await stat(path).catch(() => undefined);
    if (old?.isDirectory()) refuse(path, "is a folder, not a file");
    await access(old ? path : dirname(path), constants.W_OK).catch((error) => refuseFile(path, error));
  }
}
