import { readShard } from "../batch/jobs.js";
import { type Hunt, type HuntOptions, huntWith } from "../research/hunt/hunt.js";
import { paperMarkets, storedMarkets } from "./markets.js";

/** A seeded search, on all cores, for a market of a class whose best pricing is bad. */
export async function hunt(options: HuntOptions): Promise<Hunt> {
  return huntWith(options, {
    shard: readShard(options.shard),
    known: async (size) => [...(await storedMarkets()), ...paperMarkets(size)],
  });
}
