// Regenerates the table in docs/hard-markets.md, and the markets in proofs/hard: `npm run table`.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { formatMarket, hunt, parseMarket, prove } from "pricecert";

const PAGE = new URL("../docs/hard-markets.md", import.meta.url);
const PROVED = ["2x2", "2x3", "2x4", "3x3"];
const HUNTED = ["2x6", "3x6", "2x10", "4x8"];

// What the paper guarantees on every market of the class, and what it rules out as the market grows.
const PAPER = {
  "submodular uniform": ["1/2", "1/2"],
  "submodular static": ["2/3, and 5/7 − 1/m", "0.802"],
  "xos uniform": ["1/2", "1/2"],
  "xos static": ["1/2", "1 − 1/e"],
  "subadditive uniform": ["1/3", "1/3"],
  "subadditive static": ["1/3", "1/2"],
  "general uniform": ["1/m", "1/m"],
  "general static": ["1/m", "1/m"],
};

/** A search that runs out of time leaves little for the checker, so the ratio that it proved then gets a run of its own. */
async function provedCell(question, { ratio, exact, hardest, certificate }) {
  const holds = certificate || (await prove({ ...question, ratio, certificate: true, timeout: 120 })).checked;
  const checked = holds && (!exact || hardest.checked);
  return `${ratio}${exact ? ", tight" : ""}${checked ? "" : ", not checked"}`;
}

await mkdir(new URL("hard", import.meta.url), { recursive: true });
const rows = [];
for (const [setting, bounds] of Object.entries(PAPER)) {
  const [name, pricing] = setting.split(" ");
  for (const size of [...PROVED, ...HUNTED]) {
    const [buyers, items] = size.split("x");
    const question = { class: name, pricing, buyers, items };
    const proof = PROVED.includes(size) ? await prove({ ...question, certificate: true, timeout: 60 }) : undefined;
    const { market, ratio } = (proof ?? (await hunt({ ...question, timeout: 20 }))).hardest;
    const file = `hard/${name}-${pricing}-${size}.yaml`;
    await writeFile(new URL(file, import.meta.url), formatMarket(parseMarket(market), "yaml"));
    const proved = proof ? await provedCell(question, proof) : "not tried";
    const hardest = `[${ratio}](../proofs/${file}) (${ratio.toNumber().toFixed(3)})`;
    rows.push(`| ${[name, pricing, `${buyers} × ${items}`, proved, hardest, ...bounds].join(" | ")} |`);
    console.log(rows.at(-1));
  }
}
const page = await readFile(PAGE, "utf8");
await writeFile(
  PAGE,
  page.replace(/(\|---.*\n)(\|.*\n)*/, (_, rule) => `${rule}${rows.join("\n")}\n`),
);
