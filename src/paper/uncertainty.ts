import { Rational } from "../exact/rational.js";
import type { ValuationClass } from "../market/classes.js";
import { toMarket } from "../market/schema.js";
import type { FormsDocument } from "../market/shape.js";
import type { Market } from "../market/types.js";
import { certify } from "../questions/certify.js";
import { randomPrior, randomPriors } from "../research/testing/generators.js";
import { Random } from "../runtime/random.js";
import { certifyOn } from "./constructions.js";
import { type Context, check, type Entry, overSeeds, SEEDED } from "./entry.js";
import { impossibility } from "./impossibilities.js";
import type { Sizing } from "./markets.js";

const DIFFERING: Sizing = { symbol: "m", usual: 4, least: 1, most: 8 };

function priorsOf(name: ValuationClass, { size, seed }: Context): Market[] {
  return overSeeds(seed, (own, buyers) => randomPriors({ class: name, buyers, items: size, types: 3, seed: own }));
}

/** Priors over items that differ. Bids on every single item keep the bundle bidders close to XOS. */
function differing(form: "xos" | "bundles", { size, seed }: Context): Market[] {
  const items = [..."abcdefgh".slice(0, size)];
  return overSeeds(seed, (own, buyers) => {
    const random = new Random(own);
    const clause = (): Record<string, number> => Object.fromEntries(items.map((item) => [item, random.integer(0, 6)]));
    const bid = (set: string[]): { items: string[]; value: number } => ({
      items: set,
      value: random.integer(2, 4 * set.length),
    });
    const someItems = (): string[] => random.shuffle([...items]).slice(0, random.integer(1, size));
    const draw = (): FormsDocument =>
      form === "xos"
        ? { xos: [clause(), clause()] }
        : { bundles: [...items.map((it) => [it]), someItems(), items].map(bid) };
    const priors = Array.from({ length: buyers }, () => ({ prior: randomPrior(random, 2, draw) }));
    return toMarket({ items, buyers: priors }, "market");
  });
}

const rareGrandBundle = impossibility({
  id: "8.5",
  class: "general",
  pricing: "uniform",
  note: "priors",
  limit: "Θ(1/n)",
  welfare: (n) => 2 * n - 1,
});

/**
 * Proposition 8.5 is about static prices. These matter only through how many items cost under 1, and whether all of them
 * together cost under m; ties only help the adversary. So a few pricings stand for all.
 */
async function staticToo(context: Context): ReturnType<Entry["run"]> {
  const { market, checks, pricing } = await rareGrandBundle.run(context);
  const m = context.size ** 2;
  let [best, exact] = [Rational.ZERO, true];
  for (let cheap = 0; cheap <= context.size; cheap++) {
    for (const dear of [Rational.of(2 * m + 1, 2 * m), Rational.of(m + 1)]) {
      const prices = [
        { quantity: cheap, price: Rational.of(1, 4) },
        { quantity: m - cheap, price: dear },
      ];
      const result = await certify(market, { ...context.budget.toOptions(), prices });
      [best, exact] = [best.max(result.ratio), exact && result.exact];
    }
  }
  return {
    market,
    pricing,
    checks: [...checks, check("best static ratio, against the best uniform one", best, "=", checks[0].measured, exact)],
  };
}

export const UNCERTAINTY: readonly Entry[] = [
  {
    id: "8.1",
    kind: "Theorem",
    setting: "XOS priors, items differ",
    claim: "≥ 1/2",
    sizing: DIFFERING,
    run: (context) => certifyOn("8.1", differing("xos", context), ["8.1"], context),
  },
  {
    id: "8.2",
    kind: "Theorem",
    setting: "XOS priors, uniform",
    claim: "≥ 1/2",
    sizing: SEEDED,
    run: (context) => certifyOn("8.2", priorsOf("xos", context), ["prophet"], context),
  },
  {
    id: "8.3",
    kind: "Theorem",
    setting: "priors c-close to XOS, items differ",
    claim: "≥ 1/(2c)",
    sizing: DIFFERING,
    run: (context) => certifyOn("8.3", differing("bundles", context), ["8.3"], context),
  },
  {
    id: "8.4",
    kind: "Theorem",
    setting: "subadditive priors, uniform",
    claim: "≥ 1/4",
    sizing: SEEDED,
    run: (context) => certifyOn("8.4", priorsOf("subadditive", context), ["6.7", "prophet"], context),
  },
  { ...rareGrandBundle, setting: "general priors, static", claim: "≤ Θ(1/n)", run: staticToo },
  impossibility({
    id: "prophet",
    kind: "Example",
    class: "additive",
    pricing: "uniform",
    note: "priors, one item",
    limit: "1/2",
    welfare: () => 1,
  }),
];
