import { refuse } from "../market/fields.js";

export interface Decoded {
  readonly text: string;
  readonly encoding: "UTF-8" | "UTF-16LE" | "UTF-16BE" | "Windows-1252";
}

// Windows-1252 differs from Latin-1 only in these 32 bytes, which some Node 20 releases decode wrongly.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Text from bytes: UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Windows-1252. */
export function decode(bytes: Uint8Array, source: string): Decoded {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const head = buffer.subarray(0, 4).toString("hex");
  if (head === "504b0304" || head === "d0cf11e0") refuse(source, "is a workbook or an archive; save the sheet as CSV");
  if (head === "fffe0000" || head.startsWith("0000")) refuse(source, "is UTF-32 or not text; save it as UTF-8");
  const encoding = utf16Order(buffer) ?? "UTF-8";
  let decoded: Decoded;
  try {
    decoded = { text: new TextDecoder(encoding, { fatal: true }).decode(buffer), encoding };
  } catch {
    if (encoding !== "UTF-8" || head.startsWith("efbbbf")) refuse(source, `is damaged: it is not valid ${encoding}`);
    const text = buffer.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
    decoded = { text, encoding: "Windows-1252" };
  }
  if (decoded.text.includes("\0")) refuse(source, "holds NUL bytes, so it is not a text file");
  return decoded;
}

export function utf16Order(buffer: Buffer): "UTF-16LE" | "UTF-16BE" | undefined {
  const head = buffer.subarray(0, 2).toString("hex");
  if (head.startsWith("fffe")) return "UTF-16LE";
  if (head.startsWith("feff")) return "UTF-16BE";
  // Without a mark, digits and separators give UTF-16 away by their zero bytes.
  const zeros = [0, 0];
  const sample = buffer.subarray(0, 4096);
  for (const [index, byte] of sample.entries()) if (byte === 0) zeros[index % 2]++;
  if (Math.max(...zeros) * 8 <= sample.length) return undefined;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}
