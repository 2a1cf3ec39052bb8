import type { WrittenPrices } from "../checker/pricing-format.js";
import { readableNumber } from "../market/fields.js";
import { decode } from "./decode.js";
import { readBytes, sourceOf, writeAtomically } from "./files.js";
import { formatJson, readableText } from "./format.js";
import { exactNumber, parseJson } from "./json.js";
import { gunzip } from "./unpack.js";

export const CERTIFICATE_BYTES = 256 * 2 ** 20;

export function parseCertificate(bytes: Uint8Array, source: string): object {
  return Object(parseJson(decode(gunzip(bytes, source, CERTIFICATE_BYTES), source).text, source, exactNumber));
}

export async function readCertificate(path: string): Promise<object> {
  return parseCertificate(await readBytes(path, CERTIFICATE_BYTES), sourceOf(path));
}

export async function writeCertificate(path: string, certificate: object): Promise<void> {
  const { prices = [], market = {} } = certificate as { prices?: WrittenPrices; market?: unknown };
  for (const it of Object.values(prices)) readableNumber(typeof it === "string" ? it : it.price, path);
  await writeAtomically(
    path,
    readableText(path, market, CERTIFICATE_BYTES, () => `${formatJson(certificate)}\n`),
  );
}
