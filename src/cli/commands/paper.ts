import type { Command } from "commander";
import { marketFormat } from "../../io/format.js";
import { parseMarket, writeMarket } from "../../io/market.js";
import { refuse } from "../../market/fields.js";
import { paper } from "../../paper/catalogue.js";
import { entriesText, summaryText } from "../../report/paper.js";
import { requireWritable, savePaperReport } from "../artifacts.js";
import { examples, reporting, solving } from "../flags.js";
import { emit, runOptions, type SolvingFlags } from "../output.js";

interface Flags extends SolvingFlags {
  readonly size?: string;
  readonly seed?: string;
  readonly write?: string;
  readonly report?: string;
}

export function register(program: Command): void {
  const command = program
    .command("paper")
    .description("recompute the paper's results; the time limit holds for each one")
    .argument("[ids...]", "results by number, such as 4.3 (default: all, as one table)")
    .option("--size <size>", "the market's m, or its n or ℓ where the construction uses that")
    .option("--seed <seed>", "picks the seeded markets (default: 1)")
    .option("--write <file>", "write the result's market, as JSON or YAML");
  examples(solving(reporting(command)), ["paper", "paper 4.4", "paper 6.7 --size 30 --write hard.yaml"]).action(
    async (ids: string[], flags: Flags) => {
      if (flags.write && ids.length !== 1) refuse("--write", "name exactly one result");
      if (flags.write) marketFormat(flags.write);
      await requireWritable(undefined, flags.write, flags.report);
      const limits = runOptions(flags);
      const result = await paper(ids, { ...flags, ...limits });
      emit(result, flags, ids.length === 0 ? summaryText : entriesText);
      if (flags.write) await writeMarket(flags.write, parseMarket(result.entries[0].market));
      await savePaperReport(flags.report, result, limits);
    },
  );
}
