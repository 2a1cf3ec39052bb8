// How long a Coq export takes to write, and how long Coq takes to accept it.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { formatMarket, paperMarket } from "../dist/index.js";
import { smallLots } from "./markets.js";
import { command, heading, row, SCRATCH, seconds, timed } from "./measure.js";

export async function coq() {
  if (spawnSync("coqc", ["--version"]).error) return console.log("\nThe Coq figures are skipped: coqc is absent.");
  heading("Coq", "What", "Export", "Coq");
  const lots = (buyers, items) => ({ ...smallLots("lumpy", "ramp", buyers), items, prices: undefined });
  for (const [name, market, flags = ""] of [
    ["Given prices, 10 buyers and 20 items", smallLots("lumpy", "ramp", 10)],
    ["Given prices, 14 buyers and 28 items", smallLots("lumpy", "ramp", 14)],
    ["Proposition 4.3, all static prices", formatMarket(paperMarket("4.3")), " --best static"],
    ["Proposition 6.6 at 6 items, all static prices", formatMarket(paperMarket("6.6", 6)), " --best static"],
    ["All uniform prices, 10 buyers and 20 items", lots(10, 20), " --best uniform"],
    ["All static prices, 5 buyers and 8 items", lots(5, 8), " --best static"],
  ]) {
    const written = command(`export m.yaml --format coq --output claim.v${flags}`, market);
    const checked = await timed(() => spawnSync("coqc", ["claim.v"], { cwd: SCRATCH, encoding: "utf8" }));
    assert.equal(checked.result.stdout.trim(), "Closed under the global context", checked.result.stderr);
    row(name, seconds(written.seconds), seconds(checked.seconds));
  }
}
