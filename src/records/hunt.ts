import { readShard } from "../batch/jobs.js";
import { refuse } from "../market/fields.js";
import { type Hunt, type HuntOptions, huntWith } from "../research/hunt/hunt.js";
import { huntLargeFrom, type LargeHunt, type LargeHuntOptions } from "../research/large/hunt.js";
import { paperMarkets, storedMarkets } from "./markets.js";

/** A seeded search for a market whose best pricing is bad: of a class and size, on all cores, or with `large` in the limit. */
export function hunt(options: HuntOptions): Promise<Hunt>;
export function hunt(options: LargeHuntOptions): Promise<LargeHunt>;
export function hunt(options: HuntOptions | LargeHuntOptions): Promise<Hunt | LargeHunt>;
export async function hunt(options: HuntOptions | LargeHuntOptions): Promise<Hunt | LargeHunt> {
  if (isLarge(options)) return huntLargeFrom(options.fresh ? [] : await storedMarkets("large"), options);
  for (const key of ["levels", "certificate"]) if (Object(options)[key]) refuse(key, "applies only with --large");
  return huntWith(options, {
    shard: readShard(options.shard),
    known: async (size) => [...(await storedMarkets()), ...paperMarkets(size)],
  });
}

const isLarge = (options: object): options is LargeHuntOptions => "large" in options && Boolean(options.large);
