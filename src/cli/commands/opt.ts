import type { Command } from "commander";
import { optimum } from "../../certify/optimum.js";
import { optimumText } from "../../report/certification.js";
import { examples, loadMarket, sampling, solving, takingMarket } from "../flags.js";
import { emit, runOptions, type SolvingFlags } from "../output.js";

export function register(program: Command): void {
  const command = program.command("opt").description("find the optimal welfare and an allocation");
  examples(solving(takingMarket(sampling(command))), ["opt market.yaml", "opt market.json --json"]).action(
    async (path: string, flags: SolvingFlags) => {
      emit(await optimum(await loadMarket(path), { ...flags, ...runOptions(flags) }), flags, optimumText);
    },
  );
}
