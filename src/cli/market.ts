import { type Command, InvalidArgumentError } from "commander";
import { type ReadOptions, readMarket } from "../io/market.js";
import type { Market } from "../market/types.js";
import { note } from "./output.js";
import { readingText } from "./reading.js";

type Pair = readonly [string, string];

export interface MarketFlags
  extends Pick<ReadOptions, "items" | "lot" | "decimal" | "buyerCase" | "keepTotals" | "encoding"> {
  readonly column?: readonly Pair[];
  readonly where?: readonly Pair[];
  readonly skipRow?: readonly string[];
}

function pairs(text: string, earlier: readonly Pair[] = []): Pair[] {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("Write it as NAME=VALUE.");
  return [...earlier, [text.slice(0, at).trim(), text.slice(at + 1)]];
}

export function takingMarket(command: Command): Command {
  return command
    .argument("<market>", "a JSON or YAML market file, a bid book (CSV, TSV), or - for standard input")
    .option("--encoding <name>", "for a file that is not UTF-8, UTF-16 or Windows-1252")
    .optionsGroup("Bid books:")
    .option("--items <supply>", "how much is on sale")
    .option("--lot <size>", "make one item this much of the file's unit, such as 0.1")
    .option("--column <role=name>", "name the buyer, quantity or price column, or give its position (repeats)", pairs)
    .option("--where <name=value>", "keep the rows with this value in this column (repeats)", pairs)
    .option("--decimal <mark>", "point or comma, where the file leaves that open")
    .option(
      "--skip-row <rows>",
      "leave out rows that are not bids, such as 12 or 12,13 (repeats)",
      (text, earlier: string[] = []) => [...earlier, ...text.split(",")],
    )
    .option("--keep-totals", "read as bids the rows that look like totals")
    .option("--buyer-case <rule>", "ignore or keep, where buyers' names differ only in letter case")
    .optionsGroup("Options:");
}

export function loadMarket(
  path: string,
  { items, lot, decimal, buyerCase, keepTotals, encoding, column, where, skipRow }: MarketFlags,
): Promise<Market> {
  const valuesFor = (name: string): string[] =>
    (where ?? []).filter(([other]) => other === name).map(([, value]) => value);
  return readMarket(path, {
    items,
    lot,
    decimal,
    buyerCase,
    keepTotals,
    encoding,
    onWarning: note,
    skipRows: skipRow,
    columns: column && Object.fromEntries(column.map(([role, name]) => [role.toLowerCase(), name])),
    where: where && Object.fromEntries(where.map(([name]) => [name, valuesFor(name)])),
    onRead: (reading) => note(readingText(reading)),
  });
}
