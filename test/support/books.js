import { optimum, parseMarket } from "../../src/index.js";

/** A book whose rows are written with " / " between them. */
export const book = (text, options) =>
  parseMarket(text.replaceAll(" / ", "\n"), { source: "b.csv", items: 10, ...options });

export const optOf = async (market) => `${(await optimum(market)).opt}`;

/** A header and the rows that `line` gives for 0, 1, 2 and so on. */
export const table = (header, rows, line) => [header, ...Array.from({ length: rows }, (_, at) => line(at))].join("\n");
