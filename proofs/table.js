// Regenerates the table of small sizes in docs/hard-markets.md, and its markets: `npm run table [-- 2x6 4x8]`.
// A cell is replaced only by a harder market, or by one that is proved hardest.
import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import { formatMarket, hunt, parseMarket, prove, rational } from "pricecert";

const PAGE = new URL("../docs/hard-markets.md", import.meta.url);
const PROVED = ["2x2", "2x3", "2x4", "3x3", "2x5", "2x6"];
const SIZES = [...PROVED, "3x6", "2x10", "4x8"];
const SECONDS = Number(process.env.HUNT_SECONDS ?? 20);

/** The hardest market of a size, and whether the checker has verified that none is harder. */
async function hardestOf(question, size) {
  const proof = PROVED.includes(size) && (await prove({ ...question, certificate: true, timeout: 120 }));
  if (proof.exact) return { ...proof.hardest, tight: proof.checked };
  const from = proof ? [parseMarket(proof.hardest.market)] : [];
  return (await hunt({ ...question, from, timeout: SECONDS })).hardest;
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : SIZES;
for (const size of chosen) assert.ok(SIZES.includes(size), `the sizes are ${SIZES.join(", ")}`);
const lines = (await readFile(PAGE, "utf8")).split("\n");
for (const [at, line] of lines.entries()) {
  const [, name, pricing] = /^\| (\w+), (uniform|static) \| .*proofs\/hard/.exec(line) ?? [];
  if (!name) continue;
  const cells = line.slice(2, -2).split(" | ");
  for (const size of chosen) {
    const [buyers, items] = size.split("x");
    const { market, ratio, tight } = await hardestOf({ class: name.toLowerCase(), pricing, buyers, items }, size);
    const column = 1 + SIZES.indexOf(size);
    if (!tight && ratio.ge(rational(/\[(.*?)\]/.exec(cells[column])[1]))) continue;
    const file = `hard/${name.toLowerCase()}-${pricing}-${size}.yaml`;
    await writeFile(new URL(file, import.meta.url), formatMarket(parseMarket(market), "yaml"));
    const link = `[${ratio}](../proofs/${file})`;
    cells[column] = tight ? `**${link}**` : link;
    lines[at] = `| ${cells.join(" | ")} |`;
    await writeFile(PAGE, lines.join("\n"));
    console.log(`${name}, ${pricing}, ${size}: ${ratio}${tight ? ", tight" : ""}`);
  }
}
