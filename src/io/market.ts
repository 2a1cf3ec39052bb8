import { toDocument } from "../market/document.js";
import { refuse } from "../market/fields.js";
import { LIMITS } from "../market/limits.js";
import { toMarket } from "../market/schema.js";
import type { Market, Numeric } from "../market/types.js";
import type { BookOptions, BookReading } from "./book/options.js";
import { readBook } from "./book/read.js";
import { decode, LEGACY } from "./decode.js";
import { readBytes, sourceOf, writeAtomically } from "./files.js";
import { formatJson, parseJson } from "./json.js";
import { formatYaml, parseYaml } from "./yaml.js";

export interface ReadOptions extends BookOptions {
  /** The name to use in messages. Its ending, if any, gives the format; otherwise the content does. */
  readonly source?: string;
  /** The supply. A bid book needs it; in a market file it replaces `items`. */
  readonly items?: Numeric;
  /** How much of the file's unit one item is. */
  readonly lot?: Numeric;
  /** For bytes that are not UTF-8, UTF-16 or Windows-1252: a name such as `"shift_jis"`. */
  readonly encoding?: string;
  /** Told when a market file is not Unicode, so that its names may be misspelt. */
  readonly onWarning?: (message: string) => void;
  /** Told how a bid book was read. */
  readonly onRead?: (reading: BookReading) => void;
}

const BOOK_FLAGS = {
  columns: "column",
  where: "where",
  decimal: "decimal",
  skipRows: "skip-row",
  buyerCase: "buyer-case",
  keepTotals: "keep-totals",
};

function formatOf(source: string, text: string, options: ReadOptions): "json" | "yaml" | "book" {
  if (/\.json$/i.test(source)) return "json";
  if (/\.ya?ml$/i.test(source)) return "yaml";
  if (/\.(csv|tsv)$/i.test(source)) return "book";
  if (/^\s*(\[\s*[[{\]"\d]|\{\s*")/.test(text)) return "json";
  if (/^\s*\{/.test(text) || /^[ "']*buyers["' ]*: *(\[|#|$)/im.test(text)) return "yaml";
  // What is left is a book, or YAML that lacks its buyers. A book's title may look like YAML, but a book needs --items.
  return options.items === undefined && /^(- |\[|[\w"']+:(\s|$))/m.test(text) ? "yaml" : "book";
}

function fromData(data: unknown, source: string, options: ReadOptions): Market {
  for (const [key, flag] of Object.entries(BOOK_FLAGS)) {
    if (options[key as keyof BookOptions] !== undefined)
      refuse(source, `--${flag} is for bid books, and this is a market file`);
  }
  const { items, lot } = options;
  const replaced = { ...(items !== undefined && { items }), ...(lot !== undefined && { lot }) };
  const isRecord = typeof data === "object" && data !== null && !Array.isArray(data);
  return toMarket(isRecord && (items ?? lot) !== undefined ? { ...data, ...replaced } : data, source);
}

/** A market from the text or bytes of a market file or a bid book, or from a market file's data as an object. */
export function parseMarket(input: string | Uint8Array | object, options: ReadOptions = {}): Market {
  const source = options.source ?? "market";
  if (typeof input !== "string" && !(input instanceof Uint8Array)) return fromData(input, source, options);
  if (input.length > LIMITS.fileBytes) refuse(source, `past the limit of ${LIMITS.fileBytes / 2 ** 20} MiB on size`);
  const decoded =
    typeof input === "string" ? { text: input, encoding: undefined } : decode(input, source, options.encoding);
  const text = decoded.text.replace(/^\uFEFF+/, "");
  if (text.trim() === "") refuse(source, "is empty");
  const format = formatOf(source, text, options);
  if (format !== "book" && decoded.encoding === LEGACY) {
    options.onWarning?.(`Read ${source} as ${LEGACY}, since it is not UTF-8. If names look wrong, give --encoding.`);
  }
  if (format !== "book")
    return fromData(format === "json" ? parseJson(text, source) : parseYaml(text, source), source, options);
  const { market, reading } = readBook(text, source, options);
  options.onRead?.({ ...reading, encoding: decoded.encoding });
  return market;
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
  if (/\.(csv|tsv)$/i.test(path)) refuse(path, "a market is written as JSON or YAML; end the name in .json or .yaml");
  return writeAtomically(path, formatMarket(market, /\.ya?ml$/i.test(path) ? "yaml" : "json"));
}
