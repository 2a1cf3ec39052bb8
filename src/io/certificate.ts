import type { Certificate } from "../checker/format.js";
import { readableNumber } from "../market/fields.js";
import { decode } from "./decode.js";
import { readBytes, sourceOf, writeAtomically } from "./files.js";
import { formatJson, readableText } from "./format.js";
import { exactNumber, parseJson } from "./json.js";
import { gunzip } from "./unpack.js";

const MOST_BYTES = 256 * 2 ** 20;

export async function readCertificate(path: string): Promise<object> {
  const source = sourceOf(path);
  return Object(
    parseJson(decode(gunzip(await readBytes(path, MOST_BYTES), source, MOST_BYTES), source).text, source, exactNumber),
  );
}

export async function writeCertificate(path: string, certificate: Certificate): Promise<void> {
  for (const { price } of certificate.prices) readableNumber(price, path);
  await writeAtomically(
    path,
    readableText(path, certificate.market, MOST_BYTES, () => `${formatJson(certificate)}\n`),
  );
}
