import { createRequire } from "node:module";
import type * as Csv from "csv-parse/sync";
import { refuse } from "../../market/fields.js";
import { LIMITS } from "../../market/limits.js";
import { headerScore } from "./header.js";
import { readCell } from "./numbers.js";
import type { BookOptions } from "./options.js";

export const SEPARATORS: Readonly<Record<string, string>> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "bars",
  " ": "spaces",
};
const MOST_TITLE_ROWS = 100;
const HEAD_CHARACTERS = 200_000;

// Loaded on first use, so that a JSON market does not wait for it.
const load = (): typeof Csv => createRequire(import.meta.url)("csv-parse/sync");

export interface Grid {
  readonly separator: string;
  /** Every row of the file, with its cells trimmed. */
  readonly rows: readonly (readonly string[])[];
  /** The index of the header, if the file has one, and of the first row after it. */
  readonly header?: number;
  readonly first: number;
}

/** The first rows of a text, with their cells as they are written. */
function split(text: string, separator: string, most: number, onRow?: (cells: string[]) => void): string[][] {
  const spaced = separator === " ";
  // csv-parse builds an Error for each short row, and their stack traces would take longer than the parsing.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return load().parse(spaced ? text.replace(/^ +| +$| (?= )/gm, "") : text, {
      delimiter: separator,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: !spaced && separator !== "\t",
      to: most,
      ...(onRow && {
        on_record: (cells: string[]) => {
          onRow(cells);
          return cells;
        },
      }),
    });
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** A cell that may have swallowed rows keeps its line breaks, so that this can be seen. */
function trimmed(cells: readonly string[], separator: string): string[] {
  return cells.map((cell) => (cell.includes("\n") && cell.includes(separator) ? cell : cell.trim()));
}

function headOf(text: string, separator: string): string[][] {
  const rows: string[][] = [];
  try {
    split(text.slice(0, HEAD_CHARACTERS), separator, MOST_TITLE_ROWS + 2, (cells) => rows.push(cells));
  } catch (error) {
    // The head may end inside a quoted cell. A real fault shows when the whole file is read.
    if (!(error instanceof load().CsvError)) throw error;
  }
  return rows;
}

/** With columns given by position, the data begins at the first row that has a number in either. */
function startByPosition(
  rows: readonly string[][],
  { columns = {} }: BookOptions,
): Pick<Grid, "header" | "first"> | undefined {
  const positions = [columns.quantity, columns.price].map((given) =>
    /^[1-9]\d*$/.test(`${given}`) ? Number(given) : 0,
  );
  const width = Math.max(...positions);
  if (positions.includes(0)) return undefined;
  const first = rows.findIndex((cells) => cells.length >= width && positions.some((at) => readCell(cells[at - 1])));
  const header = rows.findLastIndex((cells, at) => at < first && cells.some(Boolean));
  return first < 0 ? undefined : { first, header: rows[header]?.length >= width ? header : undefined };
}

/** Finds the separator and the header together: the right separator is the one under which a header appears. */
function layoutOf(text: string, options: BookOptions): Omit<Grid, "rows"> {
  const declared = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const layouts = (declared ? [declared] : Object.keys(SEPARATORS)).map((separator) => {
    const rows = headOf(text, separator).map((cells) => trimmed(cells, separator));
    const start = startByPosition(rows, options);
    const scores = rows.map((cells) => headerScore(cells, options));
    const widths = rows.map((cells) => cells.filter(Boolean).length);
    const score = start ? 2 : Math.max(0, ...scores);
    const header = score > 0 ? scores.indexOf(score) : widths.indexOf(Math.max(0, ...widths));
    const layout = { separator, ...(start ?? { header, first: header + 1 }) };
    const shape = rows[layout.header ?? layout.first]?.length ?? 0;
    const body = rows.slice(layout.first).filter((cells) => cells.some(Boolean));
    const regular = shape > 1 ? (body.filter(({ length }) => length === shape).length + 1) / (body.length + 1) : 0;
    // Commas and spaces also occur inside numbers and names, so they lose a tie.
    const trust = { " ": score === 2 ? -1.5 : -9, ",": -0.001 }[separator] ?? 0;
    return { layout, rank: 2 * score + regular + trust };
  });
  return layouts.reduce((best, it) => (it.rank > best.rank ? it : best)).layout;
}

function occurrences(text: string, mark: string): number {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

export function readGrid(original: string, source: string, options: BookOptions): Grid {
  const text = original.replace(/\r\r?\n|\r/g, "\n").replaceAll("\x1a", "");
  if (occurrences(text, "\n") > LIMITS.bookRows) refuse(source, `past the limit of ${LIMITS.bookRows} rows`);
  const layout = layoutOf(text, options);
  const { separator, header, first } = layout;
  if (occurrences(text, separator) > LIMITS.bookCells) refuse(source, `past the limit of ${LIMITS.bookCells} cells`);
  if (header === -1) refuse(source, "has no rows that can be read; look for an unclosed quotation mark");
  // csv-parse is slow on each row that is not as wide as its first, so the table is parsed apart from the titles.
  const titles = headOf(text, separator).slice(0, first);
  const lines = titles.reduce((count, cells) => count + 1 + occurrences(cells.join(""), "\n"), 0);
  const start = text.split("\n", lines).reduce((length, line) => length + line.length + 1, 0);
  try {
    return {
      ...layout,
      rows: titles.concat(split(text.slice(start), separator, -1)).map((cells) => trimmed(cells, separator)),
    };
  } catch (error) {
    if (!(error instanceof load().CsvError)) throw error;
    const cause =
      error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quotation mark is never closed" : error.message.slice(0, 200);
    return refuse(`${source}: row ${first + Number(error.records) + 1}`, cause);
  }
}
