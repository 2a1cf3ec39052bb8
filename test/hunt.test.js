import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { markets, valuations } from "../src/arbitraries.js";
import { bestPricing, hunt, inspect, parseMarket, Rational, randomMarket, testRule, worstCase } from "../src/index.js";
import { bestRatio } from "../src/research/best-ratio.js";
import { mutate } from "../src/research/hunt/mutation.js";
import { Sketch } from "../src/research/hunt/sketch.js";
import { valuesOf } from "../src/research/tables.js";
import { marketOf, readFamily } from "../src/research/testing/generators.js";
import { shrink } from "../src/research/testing/shrink.js";
import { Budget } from "../src/runtime/budget.js";
import { Random } from "../src/runtime/random.js";
import { bruteClass, range } from "./support/brute.js";
import { folder, pricecert } from "./support/cli.js";
import { KINDS, runs } from "./support/markets.js";

const CLASSES = KINDS.slice(0, 5);
const rank = (values) => CLASSES.indexOf(bruteClass([0n, ...values.map((value) => BigInt(`${value}`))]));
const widest = (rows) => Math.max(...rows.map(rank));
const draftOf = (market) => valuesOf(market).map((own) => own.map((value) => value.toNumber()));

test.each(CLASSES)("generators, mutations and arbitraries reach the class %s and stay in it", (name) => {
  const family = readFamily({ class: name, buyers: 3, items: 5 });
  const random = new Random(1);
  const drafts = range(60).map((seed) => draftOf(randomMarket({ ...family, seed })));
  const sources = [
    drafts.flat(),
    drafts.flatMap((draft) => mutate(draft, family, random)),
    fc.sample(valuations(family), 200),
    fc.sample(markets(family), 200).flatMap(draftOf),
  ];
  expect(sources.map(widest)).toEqual(range(4).map(() => CLASSES.indexOf(name)));
});

test("an arbitrary market shrinks within its class, and prints as a market file", () => {
  const seen = [];
  const isSubmodular = (market) => {
    seen.push(...draftOf(market));
    return widest(draftOf(market)) <= 1;
  };
  const { counterexample } = fc.check(fc.property(markets({ class: "xos", buyers: 4, items: 7 }), isSubmodular));
  expect(widest(seen)).toBe(2);
  const market = parseMarket(fc.stringify(counterexample[0]));
  expect([market.buyers.length, inspect(market).class]).toEqual([1, "xos"]);
});

test("the sketch finds the best uniform ratio, and never more than the best static one", async () => {
  const holds = async (market) => {
    const sketch = new Sketch(market.buyers.length, market.items, new Random(1));
    const exact = async (pricing) => (await bestRatio(market, pricing, Budget.of({}))).ratio.toNumber();
    expect(sketch.ratio(draftOf(market), true, 1)).toBeCloseTo(await exact("uniform"), 9);
    expect(sketch.ratio(draftOf(market), false, 1)).toBeLessThan((await exact("static")) + 1e-9);
  };
  await fc.assert(fc.asyncProperty(markets({ class: "general", buyers: 3, items: 5 }), holds), runs(80));
});

test("shrinking drops buyers and items and finds small numbers, within the class", async () => {
  const start = [
    [5n, 5n, 5n],
    [2_000_003n, 2_000_003n, 2_000_003n],
    [1_000_001n, 2_000_002n, 3_000_003n],
  ];
  const refutes = async (market) => (await bestPricing(market, "uniform")).ratio.lt(Rational.of(4, 5));
  const small = await shrink(start, { class: "submodular", refutes }, Budget.of({}));
  expect(await refutes(marketOf(small))).toBe(true);
  expect(small).toEqual([
    [2n, 2n],
    [1n, 2n],
  ]);
});

const QUESTION = { class: "subadditive", pricing: "uniform", buyers: 3, items: 6 };

test("a hunt refutes a false ratio with the same market on any number of threads", async () => {
  const [one, three] = [
    await hunt({ ...QUESTION, ratio: "0.55", jobs: 1 }),
    await hunt({ ...QUESTION, ratio: "0.55", jobs: 3 }),
  ];
  expect(three).toEqual(one);
  const market = parseMarket(one.counterexample.market);
  expect(await bestPricing(market, "uniform", { ratio: "0.55" })).toMatchObject({
    verdict: "refuted",
    ratio: one.ratio,
  });
});

test("a hunt against a true ratio is undecided", async () => {
  const result = await hunt({ class: "submodular", pricing: "static", buyers: 2, items: 3, ratio: "2/3", chains: 2 });
  expect(result).toMatchObject({ verdict: "undecided", chains: 2, ratio: Rational.of(3, 4) });
});

test("a hunt that is stopped keeps its best market", async () => {
  const stop = new AbortController();
  const records = [];
  const onRecord = (_, ratio) => {
    records.push(ratio);
    stop.abort();
  };
  const { verdict, hardest } = await hunt({ ...QUESTION, timeout: Infinity, signal: stop.signal, onRecord });
  expect([verdict, hardest.ratio]).toEqual(["undecided", records.at(-1)]);
});

test("a fruitless hunt exits with 3 and writes its hardest market", () => {
  const cwd = folder();
  const run = pricecert(
    "hunt --class xos --pricing uniform --buyers 2 --items 3 --ratio 1/3 --chains 2 --counterexample h.json",
    { cwd },
  );
  expect([run.status, run.stdout]).toEqual([3, expect.stringMatching(/^UNDECIDED[\s\S]*price h\.json --best uniform/)]);
  expect(JSON.parse(readFileSync(join(cwd, "h.json"), "utf8")).items).toBe(3);
});

test("a false pricing rule is refuted by a small market, and a true one is never certified", async () => {
  const family = { class: "xos", buyers: 4, items: 6, ratio: "1/2" };
  const share = (parts) => (market) => worstCase(market, 0).opt.div(parts * market.items);
  const { verdict, counterexample } = await testRule(share(1), family);
  expect([verdict, counterexample.market]).toEqual(["refuted", { items: 1, prices: 1, buyers: [{ values: [1] }] }]);
  expect(worstCase(parseMarket(counterexample.market)).ratio).toEqual(counterexample.ratio);
  expect(await testRule(share(2), { ...family, runs: 800 })).toMatchObject({ verdict: "undecided", runs: 800 });
});

test("a rule that needs its own size keeps it, and one that fails outright says so", async () => {
  const options = { class: "general", buyers: 2, items: 3, ratio: "1/2" };
  expect((await testRule(() => [1, 2, 3], options)).counterexample.market.items).toBe(3);
  await expect(testRule(() => [1, 2], options)).rejects.toThrow(/supply is 3/);
});
