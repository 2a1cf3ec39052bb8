// Bounded proofs, from the start of the command to a certificate that the checker has accepted.
import { statSync } from "node:fs";
import { join } from "node:path";
import { command, cost, heading, row, SCRATCH, seconds } from "./measure.js";

const CLASSES = ["additive", "submodular", "xos", "subadditive", "general"];

function measure(name, question) {
  const run = command(`prove ${question} --certificate bounded.json --json`, undefined, { status: [0, 3] });
  const { verdict, guarantee, checked, restsOn } = run.result;
  const outcome = `${guarantee}, ${verdict}, ${checked ? "checked" : `not checked. ${restsOn}`}`;
  if (verdict !== "certified" || restsOn?.includes("Z3")) return row(name, cost(run), outcome, "");
  const kilobytes = Math.ceil(statSync(join(SCRATCH, "bounded.json")).size / 1000);
  row(name, cost(run), outcome, `${kilobytes} KB, ${seconds(command("check bounded.json").seconds)}`);
}

export function boundedProofs() {
  heading("Bounded proofs, checked", "What", "Measured", "Result", "Certificate, and `check`");
  measure("Theorem 4.2, 3 buyers and 3 items", "--theorem 4.2 --buyers 3 --items 3");
  for (const name of CLASSES) {
    for (const pricing of ["uniform", "static"]) {
      const question = `--class ${name} --pricing ${pricing} --buyers 2 --items 3`;
      measure(`The tightest ${pricing} ratio, ${name}, 2 buyers and 3 items`, question);
    }
  }
}
