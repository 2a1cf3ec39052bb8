import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Rational } from "../src/index.js";
import { priceCurve } from "../src/pricing/curve.js";
import { Budget } from "../src/runtime/budget.js";
import { ratioOf } from "../src/verdict/verdict.js";
import { bruteOptimum, bruteWorst, range } from "./support/brute.js";
import { folder, pricecert } from "./support/cli.js";
import { cases, runs, toMarket } from "./support/markets.js";

test("the curve of guarantees agrees with the brute force, at the ties and between them", async () => {
  const agrees = async ({ values, items }) => {
    const opt = Rational.of(bruteOptimum(values, items));
    const { steps } = await priceCurve(toMarket(values), "worst", { lower: opt, upper: opt }, Budget.of({}));
    const fine = values.map((value) => value.map((v) => v * 12n));
    for (const twelfths of range(110)) {
      const price = Rational.of(twelfths, 12);
      const step = steps.findLast(({ from }) => from.le(price));
      const ratio = ratioOf(
        Rational.of(
          bruteWorst(
            fine,
            range(items).map(() => BigInt(twelfths)),
          ),
          12n,
        ),
        opt,
      );
      expect(step.from.eq(price) ? step.atTie : step.beyond).toEqual({ lower: ratio, upper: ratio });
    }
  };
  await fc.assert(fc.asyncProperty(cases({ buyers: 3, items: 4, huge: false }), agrees), runs(40));
});

test.each([
  ["certify examples/two-buyers.yaml --engine search", ["run", "guarantee", "valuation-1", "valuation-2"]],
  ["certify examples/stalls.yaml", ["run"]],
  ["price examples/two-buyers.yaml --theorem 4.10", ["run", "valuation-1", "valuation-2"]],
  ["price examples/priors.yaml --best uniform", ["run", "guarantee", ...range(5).map((at) => `valuation-${at + 1}`)]],
  ["paper 4.3 3.8", ["4.3-run", "4.3-guarantee", "4.3-valuation-1", "4.3-valuation-2", "3.8-valuation-1"]],
])("%s --report writes a page with its verdict and charts", (args, charts) => {
  const path = join(folder(), "r.html");
  const { status, stdout } = pricecert([...args.split(" "), "--report", path]);
  const page = readFileSync(path, "utf8");
  expect([status, /<h1.*?>(.*)<\/h1>/.exec(page)[1]]).toEqual([0, stdout.split("\n")[0]]);
  expect([...page.matchAll(/download="(.*?)\.svg"/g)].map(([, name]) => name)).toEqual(charts);
  expect(page.replace(/href="data:.*?"/g, "")).not.toMatch(/NaN|undefined|<script|src=|href=/);
});

test.each([
  ["nothing is worth anything", { items: 2, prices: 0, buyers: [{ values: [0, 0] }] }],
  ["values are beyond floats", { items: 2, prices: "1e400", buyers: [{ values: ["3e400"] }, { values: ["2e400"] }] }],
  ["there are 3,000 buyers", { items: 2500, prices: 7, buyers: range(3000).map((at) => ({ unitDemand: 1 + at })) }],
])("a page is written, of a modest size, when %s", (_, market) => {
  const cwd = folder({ "m.json": market });
  expect(pricecert("certify m.json --engine search --report r.html --timeout 5", { cwd }).status).toBe(0);
  const page = readFileSync(join(cwd, "r.html"), "utf8");
  expect(page.length).toBeLessThan(3e6);
  expect(page.replace(/href="data:.*?"/g, "")).not.toMatch(/NaN|Infinity/);
});
