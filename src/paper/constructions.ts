import { certify } from "../certify/certify.js";
import { Rational } from "../exact/rational.js";
import type { ValuationClass } from "../market/classes.js";
import { thresholdOf } from "../market/threshold.js";
import type { Market } from "../market/types.js";
import { priceByTheorem } from "../pricing/by-theorem.js";
import type { TheoremPricing } from "../pricing/result.js";
import type { TheoremId } from "../pricing/table.js";
import { fourPricings } from "../pricing/theorems/4.4.js";
import {
  type Check,
  type Context,
  check,
  type Entry,
  knownMarket,
  least,
  type Outcome,
  overall,
  SEEDED,
  seededMarkets,
} from "./entry.js";
import { paperMarket } from "./markets.js";

function guaranteeCheck(what: string, { ratio, guarantee = Rational.ZERO, verdict }: TheoremPricing): Check {
  return { ...check(what, ratio, "≥", guarantee), verdict };
}

/** Certifies a theorem on seeded markets, and with both engines on the markets of the results that show it tight. */
export async function certifyOn(
  id: TheoremId,
  seeded: readonly Market[],
  tight: readonly string[],
  { budget }: Context,
): Promise<Outcome> {
  const results: { market: Market; result: TheoremPricing }[] = [];
  for (const market of seeded) {
    results.push({ market, result: await priceByTheorem(market, id, { ...budget.toOptions(), engine: "search" }) });
  }
  const slack = ({ result }: (typeof results)[number]): Rational => result.ratio.sub(result.guarantee ?? 0);
  const closest = least(results, slack);
  const verdict = overall(results.map(({ result }) => result.verdict));
  const rows = [
    { ...closest, check: { ...guaranteeCheck(`closest of ${seeded.length} seeded markets`, closest.result), verdict } },
  ];
  for (const other of tight) {
    const market = paperMarket(other);
    const result = await priceByTheorem(market, id, budget.toOptions());
    rows.push({ market, result, check: guaranteeCheck(`the market of ${other}`, result) });
  }
  const lowest = least(rows, slack);
  const checks = [lowest, ...rows.filter((row) => row !== lowest)].map((row) => row.check);
  return { checks, market: lowest.market, pricing: lowest.result };
}

function construction(
  id: TheoremId,
  name: ValuationClass,
  setting: string,
  claim: string,
  tight: readonly string[],
): Entry {
  const run: Entry["run"] = (context) => certifyOn(id, seededMarkets(name, context, id === "6.5"), tight, context);
  return { id, kind: "Theorem", setting, claim, sizing: SEEDED, run };
}

/** Theorem 4.4 on the market where its printed ε is too large. */
async function printedAndMended(context: Context): Promise<Outcome> {
  const market = knownMarket("4.4");
  const options = { ...context.budget.toOptions(), engine: "search" } as const;
  const mended = await priceByTheorem(market, "4.4", options);
  const printed = [];
  for (const { prices } of fourPricings(market.items, thresholdOf(market)))
    printed.push(await certify(market, { ...options, prices }));
  const best = printed.map(({ ratio }) => ratio).reduce((a, b) => a.max(b));
  const exact = printed.every((result) => result.exact);
  const { checks } = await certifyOn("4.4", seededMarkets("submodular", context), ["4.5"], context);
  return {
    market,
    pricing: mended,
    checks: [
      guaranteeCheck("100 items, with the mended ε", mended),
      check("100 items, with the printed ε = δ/2, which falls short", best, "<", mended.guarantee ?? 0, exact),
      ...checks,
    ],
  };
}

export const CONSTRUCTIONS: readonly Entry[] = [
  construction("4.2", "submodular", "submodular, static", "≥ 2/3", ["4.3"]),
  { ...construction("4.4", "submodular", "submodular, static", "≥ 5/7 − 1/m", []), run: printedAndMended },
  construction("4.6", "submodular", "submodular, static, known order", "= 1", ["4.3", "4.8"]),
  construction("4.7", "submodular", "submodular, uniform", "≥ 1/2", ["4.8", "4.9"]),
  construction("4.10", "submodular", "submodular, dynamic", "= 1", ["4.3", "4.9"]),
  construction("6.1", "subadditive", "subadditive, uniform", "≥ 1/3", ["6.6", "6.7"]),
  construction("6.5", "subadditive", "two subadditive alike, uniform", "≥ 2/3", ["6.8", "6.9"]),
  construction("7.2", "general", "general, uniform", "≥ 1/m", ["7.1"]),
  construction("7.3", "general", "general, uniform, best order", "≥ 1/2", ["7.4"]),
];
