// platform.ts for a browser.

import { CsvError, parse } from "csv-parse/browser/esm/sync";
import { Gunzip, strFromU8, strToU8, Unzip, UnzipInflate, zipSync } from "fflate";
import { FAILSAFE_SCHEMA, loadAll, mergeTag, YAMLException } from "js-yaml";
import { Composer, Lexer, Parser } from "yaml";
import type * as Node from "./platform.js";

/** Deflate packs about a thousand to one at best, so a step this small cannot overshoot a limit by much. */
const STEP_BYTES = 16_384;

export const csv = (() => ({ parse, CsvError })) as typeof Node.csv;
export const yaml: typeof Node.yaml = () => ({ Composer, Lexer, Parser });
export const jsYaml: typeof Node.jsYaml = () => ({ loadAll, FAILSAFE_SCHEMA, mergeTag, YAMLException });
export const fflate: typeof Node.fflate = () => ({ Unzip, UnzipInflate, zipSync });

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export const toLatin1: typeof Node.toLatin1 = (bytes) => strFromU8(bytes, true);
export const fromLatin1: typeof Node.fromLatin1 = (text) => strToU8(text, true);
export const utf8Length: typeof Node.utf8Length = (text) => strToU8(text).length;

export const joinBytes: typeof Node.joinBytes = (chunks) => {
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
};

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** fflate skips the checksum that ends each member, and would read a damaged bid as another bid. */
function requireChecksum(member: Uint8Array, upToItsEnd: Uint8Array): void {
  let crc = -1;
  for (let at = 0; at < member.length; at++) crc = CRC_TABLE[(crc ^ member[at]) & 255] ^ (crc >>> 8);
  const { buffer, byteOffset, length } = upToItsEnd;
  if (length < 8 || new DataView(buffer, byteOffset, length).getInt32(length - 8, true) !== ~crc)
    throw new Error("incorrect data check");
}

export const gunzipWithin: typeof Node.gunzipWithin = (bytes, limit) => {
  const chunks: Uint8Array[] = [];
  let [size, start] = [0, 0];
  const reader = new Gunzip((chunk) => {
    size += chunk.length;
    chunks.push(chunk);
  });
  const endMember = (end: number): void => {
    requireChecksum(joinBytes(chunks.slice(start)), bytes.subarray(0, end));
    start = chunks.length;
  };
  reader.onmember = endMember;
  for (let at = 0; at < bytes.length && size <= limit; at += STEP_BYTES) {
    reader.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
  }
  if (size > limit) return undefined;
  endMember(bytes.length);
  return joinBytes(chunks);
};
