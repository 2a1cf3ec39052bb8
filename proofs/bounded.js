// Proves each construction for all real valuations of a few sizes, and has the checker verify it: `npm run proofs`.
// With `-- --smt FOLDER` it also writes each question as SMT-LIB, in which every answer must be unsat.
import assert from "node:assert/strict";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { prove } from "pricecert";

const { values: flags } = parseArgs({ options: { smt: { type: "string" }, small: { type: "boolean" } } });

const constructions = ["4.2", "4.4", "4.6", "4.7", "6.1", "7.2", "7.3"];
const small = [
  { theorem: "3.3", buyers: 1, items: 5 },
  { theorem: "6.5", buyers: 2, items: 4 },
  ...constructions.map((theorem) => ({ theorem, buyers: 2, items: 3 })),
  { class: "submodular", pricing: "static", buyers: 2, items: 2, ratio: "2/3" },
  { class: "subadditive", pricing: "uniform", buyers: 2, items: 3, ratio: "3/5" },
];
const larger = [
  { theorem: "3.3", buyers: 1, items: 10 },
  { theorem: "6.5", buyers: 2, items: 8 },
  ...constructions.map((theorem) => ({ theorem, buyers: 3, items: 3 })),
  ...constructions.slice(0, -1).map((theorem) => ({ theorem, buyers: 4, items: 4 })),
];

for (const claim of flags.small ? small : [...small, ...larger]) {
  const wanted = { smt: flags.smt !== undefined, certificate: true, timeout: 600 };
  const { verdict, guarantee, smt, checked, restsOn } = await prove({ ...claim, ...wanted });
  const name = `${claim.theorem ?? `${claim.class}-${claim.pricing}`}-${claim.buyers}x${claim.items}`;
  assert.equal(verdict, "certified", name);
  assert.ok(checked, `${name}: ${restsOn}`);
  console.log(`${name}: ${guarantee} holds for all real valuations of this size, checked`);
  if (!smt) continue;
  await mkdir(flags.smt, { recursive: true });
  await writeFile(join(flags.smt, `${name}.smt2`), smt);
}
