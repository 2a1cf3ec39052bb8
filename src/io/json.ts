import { parse } from "lossless-json";
import { refuse } from "../market/fields.js";
import { LIMITS } from "../market/limits.js";

/** JSON data. Each number is passed to `readNumber` as typed, since `JSON.parse` would round it. */
export function parseJson(text: string, source: string, readNumber: (digits: string) => unknown = String): unknown {
  checkNesting(text, source);
  try {
    return parse(text, null, readNumber);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const [, cause, position] = /^(.*) at position (\d+)$/s.exec(error.message) ?? ["", error.message, "0"];
    const at = Number(position);
    return refuse(
      `${source}: ${lineAndColumn(text, at)}`,
      `not valid JSON: ${hiddenCause(text, at) ?? cause.slice(0, 200)}`,
    );
  }
}

/** Faults that the parser's own words, which quote one character, would not reveal. */
function hiddenCause(text: string, position: number): string | undefined {
  const word = /^(NaN|Infinity|inf|nan)\b/.exec(text.slice(position, position + 10))?.[0];
  if (word) return `${word} is not a number that can be used; leave that entry out, or give it a value`;
  return ODD_SPACE.test(text[position] ?? "") ? oddSpace(text[position]) : undefined;
}

/** Spaces that come with text pasted from a page, and that neither JSON nor YAML takes for space. */
export const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\u3000]/;

export function oddSpace(mark: string): string {
  const code = `U+${mark.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  return `${/[\u00a0\u2007\u202f]/.test(mark) ? "a no-break" : "an unusual"} space (${code}) stands there; replace it with a plain space`;
}

export function lineAndColumn(text: string, position: number): string {
  const lines = text.slice(0, position).split(/\r\n|\r|\n/);
  return `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}

/** The parser recurses, so depth is measured first. */
function checkNesting(text: string, source: string): void {
  let depth = 0;
  let quoted = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') quoted = !quoted;
    else if (quoted) index += character === "\\" ? 1 : 0;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > LIMITS.nesting) {
      refuse(`${source}: ${lineAndColumn(text, index)}`, `nested past the limit of ${LIMITS.nesting} levels`);
    }
  }
}

const WIDTH = 100;

/** JSON for files that people read: whatever fits on a line stays on one. */
export function formatJson(data: unknown, indent = ""): string {
  const flat = JSON.stringify(data);
  if (typeof data !== "object" || data === null || "toJSON" in data || flat.length <= WIDTH) return flat;
  if (Array.isArray(data) && data.every((entry) => typeof entry !== "object")) return flat;
  const inner = `${indent}  `;
  const entries = Array.isArray(data)
    ? data.map((entry) => formatJson(entry, inner))
    : Object.entries(data).flatMap(([key, value]) =>
        value === undefined ? [] : `${JSON.stringify(key)}: ${formatJson(value, inner)}`,
      );
  return `${flat[0]}\n${inner}${entries.join(`,\n${inner}`)}\n${indent}${flat.at(-1)}`;
}

/** A number stays text unless a float holds it exactly as typed. */
export function exactNumber(digits: string): number | string {
  const float = Number(digits);
  return String(float) === digits && Math.abs(float) <= Number.MAX_SAFE_INTEGER ? float : digits;
}
