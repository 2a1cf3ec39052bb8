import type { Numeric } from "../../market/types.js";

export const ROLES = ["buyer", "quantity", "price"] as const;
export type Role = (typeof ROLES)[number];
export type DecimalMark = "point" | "comma";

/** Options that only a bid book takes. */
export interface BookOptions {
  /** A header's text, or a position from 1. `buyer: "none"` makes each row a buyer. */
  readonly columns?: Readonly<Partial<Record<Role, string | number>>>;
  /** Keeps the rows that have, in each of these columns, the value or one of the values given. */
  readonly where?: Readonly<Record<string, string | readonly string[]>>;
  readonly decimal?: DecimalMark;
  /** Rows to leave out, numbered from 1 as in the messages. */
  readonly skipRows?: readonly Numeric[];
  /** Reads as bids the rows that look like totals, as for a buyer named "Total". */
  readonly keepTotals?: boolean;
  /** Whether "Ada" and "ADA" are two buyers ("keep") or one ("ignore"). Without it such a file is refused. */
  readonly buyerCase?: "keep" | "ignore";
}

/** How a bid book was read. */
export interface BookReading {
  readonly source: string;
  readonly encoding?: string;
  readonly separator: string;
  readonly decimal?: DecimalMark;
  /** The header's row, from 1; absent if the file has none. The rows above it are titles. */
  readonly headerRow?: number;
  readonly columns: Readonly<Partial<Record<Role, string>>>;
  readonly unusedColumns: readonly string[];
  readonly kept: number;
  /** How many of the other rows were left out for each reason. */
  readonly leftOut: Readonly<Record<string, number>>;
  readonly buyers: number;
}
