import type { Command } from "commander";
import { type ExportFormat, exportProblem } from "../../certify/export.js";
import { writeAtomically } from "../../io/files.js";
import { requireWritable } from "../artifacts.js";
import { examples, solving } from "../flags.js";
import { loadMarket, type MarketFlags, takingMarket } from "../market.js";
import { EXIT, emit, note, runOptions, type SolvingFlags } from "../output.js";

interface Flags extends SolvingFlags, MarketFlags {
  readonly format: ExportFormat;
  readonly prices?: string;
  readonly ratio?: string;
  readonly order?: string;
  readonly output?: string;
}

export function register(program: Command): void {
  const command = program
    .command("export")
    .description("write the question that certify answers, for another solver")
    .requiredOption(
      "--format <format>",
      "smt2 (unsat certifies the claim) or lp (the optimum is the worst-case welfare)",
    )
    .option("--prices <prices>", "as for certify (default: the market's own)")
    .option("--ratio <ratio>", "for smt2, the ratio claimed (default: the exact one)")
    .option("--order <order>", "worst, or every buyer's name as in B,A (default: worst)")
    .option("--output <file>", "write here instead of to standard output");
  examples(takingMarket(solving(command)), [
    "export market.yaml --format smt2 --ratio 2/3 | cvc5 --lang smt2",
    "export market.yaml --format lp --output worst.lp",
  ]).action(async (path: string, flags: Flags) => {
    await requireWritable(path, flags.output);
    const result = await exportProblem(await loadMarket(path, flags), flags.format, { ...flags, ...runOptions(flags) });
    if (result.verdict === "undecided") {
      note("pricecert: time ran out before the claim to export was known; raise --timeout, or give --ratio");
      process.exitCode = EXIT.undecided;
    } else if (flags.output) await writeAtomically(flags.output, result.text);
    if (flags.json || (result.verdict === "certified" && !flags.output))
      emit(result, flags, (it) => ("text" in it ? it.text.trimEnd() : ""));
  });
}
