import type { Command } from "commander";
import { parseMarket, writeMarket } from "../../io/market.js";
import { refuse } from "../../market/fields.js";
import { paper } from "../../paper/catalogue.js";
import { entriesText, summaryText } from "../../report/paper.js";
import { examples, solving } from "../flags.js";
import { emit, runOptions, type SolvingFlags } from "../output.js";

interface Flags extends SolvingFlags {
  readonly size?: string;
  readonly seed?: string;
  readonly write?: string;
}

export function register(program: Command): void {
  const command = program
    .command("paper")
    .description("recompute the paper's results; the time limit holds for each one")
    .argument("[ids...]", "results by number, such as 4.3 (default: all, as one table)")
    .option("--size <size>", "the market's m, or its n or ℓ where the construction uses that")
    .option("--seed <seed>", "picks the seeded markets (default: 1)")
    .option("--write <file>", "write the result's market, as JSON or YAML");
  examples(solving(command), ["paper", "paper 4.4", "paper 6.7 --size 30 --write hard.yaml"]).action(
    async (ids: string[], flags: Flags) => {
      if (flags.write && ids.length !== 1) refuse("--write", "name exactly one result");
      const result = await paper(ids, { ...flags, ...runOptions(flags) });
      emit(result, flags, ids.length === 0 ? summaryText : entriesText);
      if (flags.write) await writeMarket(flags.write, parseMarket(result.entries[0].market));
    },
  );
}
