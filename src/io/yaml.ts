import type * as Yaml from "yaml";
import { InputError } from "../market/errors.js";
import { refuse } from "../market/fields.js";
import { LIMITS } from "../market/limits.js";
import { lineAndColumn, ODD_SPACE, oddSpace } from "./json.js";
import { jsYaml, yaml } from "./platform.js";

/** The yaml package explains faults best, but needs over a hundred times a file's size. Past this, js-yaml reads it. */
const LARGE = 2 ** 19;

/** YAML data with every scalar as the text that was typed, so that no number passes through a float. */
export function parseYaml(original: string, source: string): unknown {
  if (original.length > LIMITS.yamlBytes) {
    refuse(source, `past the limit of ${LIMITS.yamlBytes / 2 ** 20} MiB on YAML; JSON and CSV may be larger`);
  }
  const text = original.replace(/\r\n?/g, "\n");
  return text.length > LARGE ? parseLarge(text, source) : parseSmall(text, source);
}

function parseLarge(text: string, source: string): unknown {
  const { loadAll, FAILSAFE_SCHEMA, mergeTag, YAMLException } = jsYaml();
  const limits = { maxDepth: LIMITS.nesting + 2, maxAliases: LIMITS.yamlAliases, maxTotalMergeKeys: LIMITS.entries };
  try {
    const [data, ...more] = loadAll(text, { schema: FAILSAFE_SCHEMA.withTags(mergeTag), ...limits });
    return more.some(Boolean) ? refuse(source, "holds a second YAML document; keep one market in a file") : data;
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const place = error.mark ? `${source}: ${lineAndColumn(text, error.mark.position)}` : source;
    if (/maxDepth/.test(error.reason)) refuse(place, `nested past the limit of ${LIMITS.nesting} levels`);
    return refuse(
      place,
      `${/max[A-Z]/.test(error.reason) ? "past a limit" : "not valid YAML"}: ${error.reason.slice(0, 200)}`,
    );
  }
}

function parseSmall(text: string, source: string): unknown {
  const { Composer, Lexer, Parser } = yaml();
  const at = (position: number): string => `${source}: ${lineAndColumn(text, position)}`;
  const parser = new Parser();
  const tokens: Yaml.CST.Token[] = [];
  let aliases = 0;
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > LIMITS.nesting + 2)
      refuse(at(parser.offset), `nested past the limit of ${LIMITS.nesting} levels`);
    if (lexeme[0] === "*" && ++aliases > LIMITS.yamlAliases) {
      refuse(at(parser.offset), `past the limit of ${LIMITS.yamlAliases} aliases`);
    }
  }
  tokens.push(...parser.end());
  const composer = new Composer({ schema: "failsafe", merge: true, stringKeys: true, logLevel: "error" });
  const [document, ...more] = composer.compose(tokens, true, text.length);
  const second = more.find(({ contents }) => contents?.range && contents.range[1] > contents.range[0]);
  if (second) refuse(at(second.range[0]), "a second YAML document starts here; keep one market in a file");
  const [error] = document.errors;
  if (error) refuse(at(error.pos[0]), `not valid YAML: ${error.message.slice(0, 200)}`);
  try {
    return document.toJS({ maxAliasCount: 10 * LIMITS.yamlAliases });
  } catch (fault) {
    const { message } = fault as Error;
    return refuse(
      source,
      /excessive|call stack/i.test(message) ? "its aliases expand past the limit" : `not valid YAML: ${message}`,
    );
  }
}

const MISPLACED_SPACE = new RegExp(`^([^#\\n]*?[:\\d-]| *)${ODD_SPACE.source}`, "m");

/** Such a space joins the key or the number beside it, so the fault that it causes shows somewhere else. */
export function blameOddSpace(error: unknown, text: string): never {
  const odd = error instanceof InputError && ODD_SPACE.test(text) && MISPLACED_SPACE.exec(text);
  if (!odd) throw error;
  const at = odd.index + odd[1].length;
  throw new InputError(`${error.message}. The cause may be at ${lineAndColumn(text, at)}: ${oddSpace(text[at])}`);
}
