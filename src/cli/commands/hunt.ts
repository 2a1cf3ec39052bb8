import type { Command } from "commander";
import { marketFormat } from "../../io/format.js";
import { readMarket, writeMarket } from "../../io/market.js";
import type { Market } from "../../market/types.js";
import { hunt } from "../../records/hunt.js";
import { huntText } from "../../report/research.js";
import type { HuntOptions } from "../../research/hunt/hunt.js";
import { isReplaceable, requireWritable, savingCertificate, savingHardMarket } from "../artifacts.js";
import { examples, overFamily, solving } from "../flags.js";
import { emit, runOptions, type SolvingFlags } from "../output.js";

type Flags = SolvingFlags &
  Omit<HuntOptions, "from" | "merge"> & {
    readonly counterexample?: string;
    readonly certificate?: string;
    readonly from?: string[];
    readonly merge?: string[];
  };

const readAll = async (paths?: string[]): Promise<Market[] | undefined> =>
  paths && Promise.all(paths.map((path) => readMarket(path)));

export function register(program: Command): void {
  const command = program.command("hunt").description("search, on all cores, for a market whose best pricing is bad");
  overFamily(
    command,
    "stop at a market whose best ratio is below this (default: run to the time limit)",
    "uniform, static or dynamic",
  )
    .option("--large", "hunt among the limits of large unit-demand markets, in place of one size")
    .option("--levels <count>", "with --large, the most distinct values (default: 8)")
    .option("--certificate <file>", "with --large, write a proof of the market's limit, for `check`")
    .option("--identical", "make all buyers alike")
    .option("--types <count>", "give each buyer a prior over this many valuations (default: 1)")
    .option("--fresh", "start from no stored market and none of the paper's")
    .option("--from <files...>", "also start from these markets, of any size")
    .option("--shard <I/N>", "run only chains I, I + N, I + 2N and so on")
    .option("--merge <files...>", "do not search: measure these records of shards, and keep the hardest")
    .option("--seed <seed>", "picks the search (default: 1)")
    .option("--chains <count>", "stop after this many annealing chains, for an answer that repeats")
    .option("--jobs <count>", "threads (default: one for each core)");
  examples(solving(command), [
    "hunt --class subadditive --pricing uniform --buyers 3 --items 6 --ratio 0.6",
    "hunt --class xos --pricing static --buyers 2 --items 8 --counterexample hard.yaml",
    "hunt --class subadditive --pricing uniform --buyers 2 --items 8 --types 2",
    "hunt --large --fresh --ratio 0.79 --certificate proof.json",
  ]).action(async (flags: Flags) => {
    const path = flags.counterexample;
    if (path) marketFormat(path);
    await requireWritable(undefined, path, flags.certificate);
    // Each record is saved at once, so that even a hunt that is killed leaves its best market.
    const onRecord =
      path && (await isReplaceable(path)) ? (market: Market): Promise<void> => writeMarket(path, market) : undefined;
    const [from, merge] = [await readAll(flags.from), await readAll(flags.merge)];
    const options = { ...flags, ...runOptions(flags), from, merge, onRecord, certificate: !!flags.certificate };
    const result = await savingCertificate(await hunt(options), flags.certificate);
    emit(await savingHardMarket(result, path), flags, (it) => huntText(it, !!path));
  });
}
