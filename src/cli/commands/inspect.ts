import type { Command } from "commander";
import { inspect } from "../../certify/inspect.js";
import { inspectionText } from "../../report/inspection.js";
import { examples, loadMarket, solving, takingMarket } from "../flags.js";
import { emit, type SolvingFlags } from "../output.js";

export function register(program: Command): void {
  const command = program
    .command("inspect")
    .description("show valuation classes, envelopes, and the paper's b, m′ and ε");
  examples(solving(takingMarket(command)), ["inspect market.yaml"]).action(
    async (path: string, flags: SolvingFlags) => {
      emit(inspect(await loadMarket(path)), flags, inspectionText);
    },
  );
}
