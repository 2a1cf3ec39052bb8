import type { Certificate } from "../checker/format.js";
import { decode } from "./decode.js";
import { readBytes, sourceOf, writeAtomically } from "./files.js";
import { formatJson, parseJson } from "./json.js";

const MOST_BYTES = 256 * 2 ** 20;

/** A number stays text unless a float holds it exactly as typed. */
function exactNumber(digits: string): number | string {
  const float = Number(digits);
  return String(float) === digits && Math.abs(float) <= Number.MAX_SAFE_INTEGER ? float : digits;
}

export async function readCertificate(path: string): Promise<object> {
  const source = sourceOf(path);
  return Object(parseJson(decode(await readBytes(path, MOST_BYTES), source).text, source, exactNumber));
}

export function writeCertificate(path: string, certificate: Certificate): Promise<void> {
  return writeAtomically(path, `${formatJson(certificate)}\n`);
}
