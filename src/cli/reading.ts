import { quote } from "../exact/text.js";
import type { BookReading } from "../io/book/options.js";
import { abridged, counted } from "../report/format.js";

export function readingText(reading: BookReading): string {
  const { source, encoding, separator, decimal, headerRow, columns, unusedColumns, kept, leftOut, buyers } = reading;
  const form = [
    encoding,
    `separated by ${separator}`,
    decimal && `decimal ${decimal}`,
    headerRow ? `header in row ${headerRow}` : "no header",
  ];
  const roles = Object.entries(columns).map(([role, name]) =>
    name === undefined ? "no buyer column, so each row is a buyer" : `${role} ${quote(name)}`,
  );
  const unused = unusedColumns.length > 0 ? `; not used: ${abridged(unusedColumns.map(quote), 8)}` : "";
  const others = Object.entries(leftOut).map(([reason, count]) => `${count} ${reason}`);
  return [
    `Read ${source} as a bid book: ${form.filter(Boolean).join(", ")}.`,
    `  Columns: ${roles.join("; ")}${unused}.`,
    `  Kept ${counted(kept, "row")}, from ${counted(buyers, "buyer")}.${others.length > 0 ? ` Left out: ${others.join(", ")}.` : ""}`,
  ].join("\n");
}
