import { quote } from "../../exact/text.js";
import { readWhole, refuse } from "../../market/fields.js";
import type { Grid } from "./grid.js";
import { type Columns, columnsNamed, fold, listed } from "./header.js";
import type { BookOptions } from "./options.js";

export interface Selection {
  /** Indices of the rows that are bids, and of those that `where` turned away. */
  readonly kept: readonly number[];
  readonly filtered: readonly number[];
  readonly leftOut: Readonly<Record<string, number>>;
  /** The columns that `where` reads. */
  readonly filterColumns: readonly number[];
}

export interface Book extends Grid, Selection {
  readonly source: string;
  readonly names: readonly string[];
  readonly columns: Columns;
}

export function rowPlace(source: string, index: number): string {
  return `${source}: row ${index + 1}`;
}

export function skipHint(index: number): string {
  return `mend it, or leave it out with --skip-row ${index + 1}`;
}

/** Why a row's cells may not be under their headers. */
function misalignment(
  cells: readonly string[],
  index: number,
  width: number,
  separator: string,
  columns: Columns,
): string | undefined {
  const swallows = (cell: string): boolean =>
    cell
      .split("\n")
      .slice(1)
      .some((line) => line.split(separator).length >= width);
  if (cells.some((cell) => cell.includes("\n") && separator !== " " && swallows(cell))) {
    return "a quotation mark here runs on over the rows below; close it or remove it";
  }
  // An unquoted 5,50 falls into two cells, and only pushes an empty one past the header.
  const used = Object.values(columns);
  const splits = (at: number): boolean => !used.includes(at + 1) && /^\d/.test(cells[at + 1] ?? "");
  const suspect = separator === "," && cells.length > width && (splits(columns.price) || splits(columns.quantity));
  if (!suspect && !cells.slice(width).some(Boolean)) return undefined;
  const advice = separator === "," ? " (a name or a number that holds a comma needs quotation marks)" : "";
  return `has ${cells.length} cells where the header has ${width}${advice}; ${skipHint(index)}`;
}

/** Sorts the rows after the header into bids and others. Each row left out is counted under its reason. */
export function selectRows(
  grid: Grid,
  names: readonly string[],
  columns: Columns,
  options: BookOptions,
  source: string,
): Selection {
  const { rows, first, separator } = grid;
  const skipped = new Set(
    options.skipRows?.map((row) => readWhole(row, `${source}: --skip-row`, first + 1, rows.length) - 1),
  );
  const filters = Object.entries(options.where ?? {}).map(([name, wanted]) => {
    const found = columnsNamed(names, name);
    if (found.length !== 1)
      refuse(
        `${source}: --where`,
        `${found.length > 1 ? "more than one" : "no"} column is named ${quote(name)} among ${listed(names)}`,
      );
    const values = new Set([wanted].flat().map((value) => fold(String(value))));
    const verdicts = new Map<string, boolean>();
    const keeps = (cell = ""): boolean => {
      if (!verdicts.has(cell)) verdicts.set(cell, values.has(fold(cell)));
      return verdicts.get(cell) as boolean;
    };
    return { name, at: found[0], keeps, verdicts };
  });
  const [kept, filtered]: number[][] = [[], []];
  const leftOut: Record<string, number> = {};
  const leave = (reason: string): void => {
    leftOut[reason] = (leftOut[reason] ?? 0) + 1;
  };
  const repeatsHeader = (cells: readonly string[]): boolean =>
    cells[columns.price] === names[columns.price] && cells[columns.quantity] === names[columns.quantity];
  for (let index = first; index < rows.length; index++) {
    const cells = rows[index];
    if (!cells.some(Boolean)) leave("empty");
    else if (skipped.has(index)) leave("by --skip-row");
    else if (repeatsHeader(cells)) leave("repeating the header");
    else {
      const fault = misalignment(cells, index, names.length, separator, columns);
      if (fault) refuse(rowPlace(source, index), fault);
      const matches = filters.filter(({ at, keeps }) => keeps(cells[at])).length === filters.length;
      (matches ? kept : filtered).push(index);
    }
  }
  if (filtered.length > 0) leftOut["by --where"] = filtered.length;
  if (kept.length === 0) {
    const unmet = filters.find(({ verdicts }) => verdicts.size > 0 && ![...verdicts.values()].includes(true));
    const seen = unmet ? `; ${quote(unmet.name)} holds ${listed([...unmet.verdicts.keys()])}` : "";
    refuse(source, filtered.length > 0 ? `no row matches --where${seen}` : "has a header but no bids");
  }
  return { kept, filtered, leftOut, filterColumns: filters.map(({ at }) => at) };
}
