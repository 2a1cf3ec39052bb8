import { spawnSync } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "dist/bin/pricecert.js");

/** A scratch folder holding these files, removed after the test. Objects are written as JSON. */
export function folder(files = {}) {
  const path = mkdtempSync(join(tmpdir(), "pricecert-"));
  onTestFinished(() => rmSync(path, { recursive: true }));
  for (const [name, body] of Object.entries(files)) {
    writeFileSync(join(path, name), typeof body === "string" || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  }
  return path;
}

/** Runs the built command. `args` is a list, or text to split at spaces. */
export function pricecert(args, { cwd = ROOT, input } = {}) {
  const list = typeof args === "string" ? args.split(" ") : args;
  const run = spawnSync(process.execPath, [BIN, ...list], { cwd, input, encoding: "utf8", maxBuffer: 2 ** 28 });
  return { status: run.status, stdout: run.stdout, stderr: run.stderr, json: () => JSON.parse(run.stdout) };
}

/** A scratch folder with these files, and an environment in which a shell finds the command as `pricecert`. */
export function withCommand(files = {}) {
  const cwd = folder({ ...files, pricecert: `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n` });
  chmodSync(join(cwd, "pricecert"), 0o755);
  return { cwd, env: { ...process.env, PATH: `${cwd}${delimiter}${process.env.PATH}` } };
}
