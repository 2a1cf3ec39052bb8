import { access, constants, realpath, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import type { Certificate } from "../checker/format.js";
import { writeCertificate } from "../io/certificate.js";
import { refuseFile, writeAtomically } from "../io/files.js";
import { parseMarket, writeMarket } from "../io/market.js";
import { refuse } from "../market/fields.js";
import type { Market } from "../market/types.js";
import type { PaperResult } from "../paper/catalogue.js";
import type { Reported } from "../report/html/result.js";
import type { HardMarket } from "../research/counterexample.js";
import { Budget, type RunOptions } from "../runtime/budget.js";
import { note } from "./output.js";

const CHART_SECONDS = 15;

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

/** Before the work starts, refuses a file that cannot be written, or whose writing would destroy another of these. */
export async function requireWritable(input: string | undefined, ...paths: (string | undefined)[]): Promise<void> {
  const identity = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));
  const taken = new Set(input === undefined ? [] : [await identity(input)]);
  for (const path of paths) {
    if (path === undefined) continue;
    const old = await stat(path).catch(() => undefined);
    if (old?.isDirectory()) refuse(path, "is a folder, not a file");
    const repeated = taken.size === taken.add(await identity(path)).size && (old?.isFile() ?? true);
    if (repeated) refuse(path, "is named twice in this command, and would be overwritten; choose another name");
    await access(old ? path : dirname(path), constants.W_OK).catch((error) => refuseFile(path, error));
  }
}

/** Charting every uniform price is extra work, and has its own time. */
function chartBudget(limits: RunOptions): Budget {
  return Budget.of(limits).slice(CHART_SECONDS);
}

// The plotting library is slow to load, so only a command that writes a page waits for it.
export async function saveReport(
  path: string | undefined,
  market: Market,
  result: Reported,
  headline: string,
  limits: RunOptions,
): Promise<void> {
  if (path === undefined) return;
  const { resultPage } = await import("../report/html/result.js");
  await writeAtomically(path, await resultPage(market, result, headline, chartBudget(limits)));
  note(`Wrote ${path}.`);
}

export async function savePaperReport(
  path: string | undefined,
  result: PaperResult,
  limits: RunOptions,
): Promise<void> {
  if (path === undefined) return;
  const { paperPage } = await import("../report/html/paper.js");
  await writeAtomically(path, await paperPage(result, chartBudget(limits)));
  note(`Wrote ${path}.`);
}
