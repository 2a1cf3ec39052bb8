import type { WrittenPrices } from "../checker/pricing-format.js";
import { readableNumber } from "../market/fields.js";
import { decode } from "./decode.js";
import { formatJson, readableText } from "./format.js";
import { exactNumber, parseJson } from "./json.js";
import { gunzip } from "./unpack.js";

export const CERTIFICATE_BYTES = 256 * 2 ** 20;

/** A certificate from its file's bytes, with no number rounded. */
export function parseCertificate(bytes: Uint8Array, source = "certificate"): object {
  return Object(parseJson(decode(gunzip(bytes, source, CERTIFICATE_BYTES), source).text, source, exactNumber));
}

/** The text of a certificate's file, unless it could not be read back. */
export function formatCertificate(certificate: object, path = "certificate"): string {
  const { prices = [], market = {} } = certificate as { prices?: WrittenPrices; market?: unknown };
  for (const it of Object.values(prices)) readableNumber(typeof it === "string" ? it : it.price, path);
  return readableText(path, market, CERTIFICATE_BYTES, () => `${formatJson(certificate)}\n`);
}
