import type { Command } from "commander";
import { checkCertificate } from "../../certify/check.js";
import { readCertificate } from "../../io/certificate.js";
import { sourceOf } from "../../io/files.js";
import { checkText } from "../../report/check.js";
import { examples, solving } from "../flags.js";
import { emit, runOptions, type SolvingFlags } from "../output.js";

export function register(program: Command): void {
  const command = program
    .command("check")
    .description("verify a certificate, with no solver and none of the engines' code")
    .argument("<certificate>", "a file written by --certificate, or - for standard input");
  examples(solving(command), ["certify market.yaml --certificate proof.json", "check proof.json"]).action(
    async (path: string, flags: SolvingFlags) => {
      emit(
        await checkCertificate(await readCertificate(path), { ...runOptions(flags), source: sourceOf(path) }),
        flags,
        checkText,
      );
    },
  );
}
