import { expect, test } from "vitest";
import { smallLots } from "../bench/markets.js";
import { exportProblem, parseMarket } from "../src/index.js";
import { Budget } from "../src/runtime/budget.js";
import { Z3Session } from "../src/solvers/z3.js";
import { example } from "./support/markets.js";

test.each([
  [undefined, "unsat"],
  ["5/7", "unsat"],
  ["0.7143", "sat"],
])("the SMT-LIB for the ratio %s is %s", async (ratio, status) => {
  const { text } = await exportProblem(example(), "smt2", { ratio });
  expect((await new Z3Session(text.replace("(check-sat)", ""), "default").check(Budget.of({}), "")).status).toBe(
    status,
  );
});

test("coefficients are exact, and names stay out", async () => {
  const market = (value) => parseMarket({ items: 1, prices: 0, buyers: [{ name: "\n(exit) End", unitDemand: value }] });
  expect((await exportProblem(market("12345678901234567890.05"), "lp")).text).toContain(
    "+ 12345678901234567890.05 take_0_0_1",
  );
  expect((await exportProblem(market("2/3"), "lp")).text).toMatch(/multiplied by 3[\s\S]*\+ 2 take_0_0_1/);
  for (const format of ["lp", "smt2"]) expect((await exportProblem(market(1), format)).text).not.toContain("exit");
});

test("what cannot be exported says so", async () => {
  await expect(exportProblem(example(), "lp", { order: "best" })).rejects.toThrow(/best order/);
  await expect(exportProblem(parseMarket({ items: 1e8, prices: 1, buyers: [{ additive: 1 }] }), "lp")).rejects.toThrow(
    /limit/,
  );
});

test("tiny coefficients become whole numbers, and long ones come with a warning", async () => {
  const exported = (...values) => exportProblem(parseMarket({ items: 2, prices: 0, buyers: [{ values }] }), "lp");
  expect(await exported("5e-9", "9e-9")).toMatchObject({
    text: expect.stringMatching(/multiplied by 1000000000\.[\s\S]*\+ 9 take_0_0_2/),
    warnings: [],
  });
  expect((await exported("0.005", "0.25")).text).toContain("+ 0.250 take_0_0_2");
  expect((await exported(1, "9007199254740991")).warnings).toEqual([]);
  expect((await exported(1, "9007199254740993")).warnings).toEqual([expect.stringMatching(/float/)]);
  expect((await exported("1e-20", 1)).warnings).toHaveLength(1);
});

test("an export that is undecided says why", async () => {
  const hard = parseMarket(smallLots("lumpy", "ramp", 30));
  expect(await exportProblem(hard, "smt2", { timeout: 1e-6 })).toMatchObject({ verdict: "undecided", reason: "time" });
  expect((await exportProblem(hard, "smt2", { signal: AbortSignal.abort() })).reason).toBe("interrupted");
});
