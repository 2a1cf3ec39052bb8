import type { Command } from "commander";
import { readCertificate } from "../../io/certificate.js";
import { sourceOf } from "../../io/files.js";
import { type CheckOptions, checkCertificate } from "../../questions/check.js";
import { checkText } from "../../report/check.js";
import { examples, solving } from "../flags.js";
import { EXIT, emit, runOptions, type SolvingFlags } from "../output.js";

export function register(program: Command): void {
  const command = program
    .command("check")
    .description("verify a certificate, with no solver and none of the engines' code")
    .argument("<certificate>", "a file written by --certificate, or - for standard input")
    .option("--expect <verdict>", "certified or refuted: also exit 1 unless the proved claim has this verdict");
  examples(solving(command), [
    "certify market.yaml --ratio 2/3 --certificate proof.json",
    "check proof.json --expect certified",
  ]).action(async (path: string, flags: SolvingFlags & Pick<CheckOptions, "expect">) => {
    const certificate = await readCertificate(path);
    const result = await checkCertificate(certificate, {
      ...runOptions(flags),
      expect: flags.expect,
      source: sourceOf(path),
    });
    emit(result, flags, checkText);
    if (result.valid && result.asExpected === false) process.exitCode = EXIT.refuted;
  });
}
