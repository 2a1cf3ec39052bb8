import type { Command } from "commander";
import { writeAtomically } from "../../io/files.js";
import { marketFormat } from "../../io/format.js";
import { proofText } from "../../report/research.js";
import { PROVABLE, type ProveOptions, prove } from "../../research/prove/prove.js";
import { requireWritable, savingCertificate, savingHardMarket } from "../artifacts.js";
import { examples, overFamily, solving } from "../flags.js";
import { emit, runOptions, type SolvingFlags } from "../output.js";

type Flags = SolvingFlags &
  Omit<ProveOptions, "smt" | "certificate"> & {
    readonly counterexample?: string;
    readonly smt?: string;
    readonly certificate?: string;
  };

export function register(program: Command): void {
  const command = program
    .command("prove")
    .description("prove or refute a claim for all real valuations of one size")
    .option("--theorem <id>", `one of ${PROVABLE.join(", ")}; or give --class and --pricing`);
  overFamily(command, "the ratio claimed (default: the theorem's; for a class, the tightest is sought)")
    .option("--smt <file>", "write the question as SMT-LIB, for another solver")
    .option("--certificate <file>", "write a proof of the verdict, for `check`")
    .option("--no-check", "give the verdict without running the checker on it");
  examples(solving(command), [
    "prove --theorem 4.2 --buyers 3 --items 4 --certificate proof.json",
    "prove --class subadditive --pricing static --buyers 2 --items 3",
    "prove --theorem 4.7 --buyers 2 --items 3 --ratio 2/3 --counterexample hard.yaml",
  ]).action(async (flags: Flags) => {
    if (flags.counterexample) marketFormat(flags.counterexample);
    await requireWritable(undefined, flags.counterexample, flags.smt, flags.certificate);
    const wanted = { smt: flags.smt !== undefined, certificate: flags.certificate !== undefined };
    const proof = await prove({ ...flags, ...runOptions(flags), ...wanted });
    if (flags.smt && proof.smt) await writeAtomically(flags.smt, proof.smt);
    const result = await savingCertificate({ ...proof, smt: undefined }, flags.certificate);
    emit(await savingHardMarket(result, flags.counterexample), flags, (it) => proofText(it, !!flags.counterexample));
  });
}
