import { toDocument } from "../market/document.js";
import { refuse } from "../market/fields.js";
import { LIMITS } from "../market/limits.js";
import { toMarket } from "../market/schema.js";
import type { Market } from "../market/types.js";
import { decode } from "./decode.js";
import { readBytes, sourceOf, writeAtomically } from "./files.js";
import { formatJson, parseJson } from "./json.js";
import { formatYaml, parseYaml } from "./yaml.js";

export interface ReadOptions {
  /** The name to use in messages. Its ending, if any, gives the format; otherwise the content does. */
  readonly source?: string;
}

/** A market from the text or bytes of a file, or from the same data as an object. */
export function parseMarket(input: string | Uint8Array | object, options: ReadOptions = {}): Market {
  const source = options.source ?? "market";
  if (typeof input !== "string" && !(input instanceof Uint8Array)) return toMarket(input, source);
  if (input.length > LIMITS.fileBytes) refuse(source, `past the limit of ${LIMITS.fileBytes / 2 ** 20} MiB on size`);
  const text = (typeof input === "string" ? input : decode(input, source).text).replace(/^\uFEFF+/, "");
  if (text.trim() === "") refuse(source, "is empty");
  const json = /\.json$/i.test(source) || (!/\.ya?ml$/i.test(source) && /^\s*(\[|\{\s*")/.test(text));
  return toMarket(json ? parseJson(text, source) : parseYaml(text, source), source);
}

/** A market from a file, or from standard input for `-`. */
export async function readMarket(path: string, options: ReadOptions = {}): Promise<Market> {
  return parseMarket(await readBytes(path), { source: sourceOf(path), ...options });
}

/** The text of a market file that reads back as the same market. */
export function formatMarket(market: Market, format: "json" | "yaml" = "json"): string {
  return format === "yaml" ? formatYaml(toDocument(market)) : `${formatJson(toDocument(market))}\n`;
}

/** Writes a market file: YAML if the name ends so, and otherwise JSON. */
export function writeMarket(path: string, market: Market): Promise<void> {
  return writeAtomically(path, formatMarket(market, /\.ya?ml$/i.test(path) ? "yaml" : "json"));
}
