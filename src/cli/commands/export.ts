import type { Command } from "commander";
import { type ExportFormat, type ExportOptions, exportProblem } from "../../coq/export.js";
import { writeAtomically } from "../../io/files.js";
import { requireWritable } from "../artifacts.js";
import { askMarket } from "../ask.js";
import { examples, solving } from "../flags.js";
import { type MarketFlags, takingMarket } from "../market.js";
import { EXIT, emit, note, type SolvingFlags } from "../output.js";

interface Flags extends SolvingFlags, MarketFlags {
  readonly format: ExportFormat;
  readonly best?: ExportOptions["best"];
  readonly prices?: string;
  readonly ratio?: string;
  readonly order?: string;
  readonly output?: string;
}

const WHY_UNDECIDED = {
  time: "time ran out before the claim to export was known; raise --timeout",
  interrupted: "interrupted before the claim to export was known",
  method: "no method here can find the exact figure that the claim needs, however long it runs",
} as const;

export function register(program: Command): void {
  const command = program
    .command("export")
    .description("write the question that certify answers, for another solver, or its proof for Coq")
    .requiredOption(
      "--format <format>",
      "smt2 (unsat certifies the claim), lp (the optimum is the worst-case welfare) or coq (a proof of the exact figures)",
    )
    .option("--prices <prices>", "as for certify (default: the market's own)")
    .option("--best <kind>", "for coq, uniform or static: prove that no such prices keep more than the best")
    .option("--ratio <ratio>", "for smt2, the ratio claimed (default: the exact one)")
    .option("--order <order>", "worst, or every buyer's name as in B,A (default: worst)")
    .option("--output <file>", "write here instead of to standard output");
  examples(takingMarket(solving(command)), [
    "export market.yaml --format smt2 --ratio 2/3 | cvc5 --lang smt2",
    "export market.yaml --format lp --output worst.lp",
    "export market.yaml --format coq --best static --output claim.v",
  ]).action(async (path: string, flags: Flags) => {
    const { output = "-" } = flags;
    // With --json, standard output gets the text inside the result.
    const file = flags.json && output === "-" ? undefined : output;
    await requireWritable(path, file);
    const { market, result } = await askMarket(path, flags, (it, time) =>
      exportProblem(it, flags.format, { ...flags, ...time }),
    );
    for (const warning of result.warnings.slice(market.warnings?.length ?? 0)) note(`Warning: ${warning}.`);
    if (result.verdict === "undecided") {
      const advice = flags.format === "smt2" && flags.ratio === undefined ? ". With --ratio, only OPT is needed" : "";
      note(`pricecert: ${WHY_UNDECIDED[result.reason]}${advice}`);
      process.exitCode = result.reason === "interrupted" ? EXIT.interrupted : EXIT.undecided;
    } else if (file !== undefined) await writeAtomically(file, result.text);
    if (flags.json) emit(result, flags, () => "");
  });
}
