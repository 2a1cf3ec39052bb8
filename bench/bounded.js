// Bounded proofs, from the start of the command to a certificate that the checker has accepted.
import { statSync } from "node:fs";
import { join } from "node:path";
import { command, cost, heading, row, SCRATCH, seconds, slowest } from "./measure.js";

const CLASSES = ["additive", "submodular", "xos", "subadditive", "general"];

function measure(question) {
  const run = command(`prove ${question} --certificate bounded.json --json`, undefined, { status: [0, 3] });
  const proved = run.result.verdict === "certified" && run.result.checked;
  const bytes = proved ? statSync(join(SCRATCH, "bounded.json")).size : 0;
  return { ...run, proved, bytes, checking: proved ? command("check bounded.json").seconds : 0 };
}

function report(name, runs) {
  const { bytes, checking } = runs.reduce((a, b) => (b.bytes > a.bytes ? b : a));
  const proved = `${runs.filter((run) => run.proved).length} of ${runs.length} certified and checked`;
  row(name, cost(slowest(runs)), proved, `${Math.ceil(bytes / 1000)} KB, ${seconds(checking)}`);
}

export function boundedProofs() {
  heading("Bounded proofs, checked", "What", "Measured", "Result", "Largest certificate, and `check`");
  report("Theorem 4.2, 3 buyers and 3 items", [measure("--theorem 4.2 --buyers 3 --items 3")]);
  for (const [buyers, items] of [
    [2, 3],
    [3, 3],
    [2, 5],
  ]) {
    const questions = CLASSES.flatMap((name) => ["uniform", "static"].map((pricing) => [name, pricing]));
    const runs = questions.map(([name, pricing]) => ({
      name: `${name} ${pricing}`,
      ...measure(`--class ${name} --pricing ${pricing} --buyers ${buyers} --items ${items}`),
    }));
    report(
      `The tightest ratios at ${buyers} buyers and ${items} items, of which ${slowest(runs).name} is the slowest`,
      runs,
    );
  }
}
