// Needs coqc on the PATH.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { smallLots } from "../../bench/markets.js";
import { exportProblem, paperMarket, rational } from "../../src/index.js";
import { folder, pricecert } from "../support/cli.js";
import { cases, example, runs } from "../support/markets.js";

const CLOSED = "Closed under the global context\n";
const MARKET = "(** * The market";
const CHECKERS = "(** * Checkers";
const THEOREMS = "(** * The theorems";
const HINTS = /Definition openings|\(\*\* \* The theorems/;

const coqc = (text) => spawnSync("coqc", ["claim.v"], { cwd: folder({ "claim.v": text }), encoding: "utf8" });
const exported = async (market, options) => (await exportProblem(market, "coq", options)).text;
const figure = (text, name) => rational(new RegExp(`${name} : Q := (.*)\\.`).exec(text)[1].replace(" # ", "/"));

function expectAccepted(text, theorems = 1) {
  const { stdout, stderr, status } = coqc(text);
  expect({ stdout, stderr, status }).toEqual({ stdout: CLOSED.repeat(theorems), stderr: "", status: 0 });
}

/** The model and the checkers of a file, and what is its own. Claims can then share one run of Coq. */
function parts(text) {
  const [market, checkers, hints] = [text.indexOf(MARKET), text.indexOf(CHECKERS), text.search(HINTS)];
  return {
    shared: text.slice(0, market) + text.slice(checkers, hints),
    own: text.slice(market, checkers) + text.slice(hints),
  };
}

const together = (texts) =>
  parts(texts.at(-1)).shared + texts.map((text, at) => `Module M${at}.\n${parts(text).own}End M${at}.\n`).join("");

function replaced(text, old, fresh) {
  const result = text.replace(old, fresh);
  expect(result).not.toBe(text);
  return result;
}

function moved(text, name, by) {
  const { numerator, denominator } = figure(text, name).add(rational(by));
  return replaced(text, new RegExp(`${name} : Q := .*`), `${name} : Q := ${numerator} # ${denominator}.`);
}

/** The file with only this theorem, whose `Qed` has to fail. No other theorem can then fail in its place. */
function failing(text, theorem) {
  const [own] = new RegExp(`Theorem ${theorem} .*\nProof.*\n`).exec(text);
  return `${text.slice(0, text.indexOf(THEOREMS))}${THEOREMS} *)\n${replaced(own, "Qed.", "Fail Qed. Abort.")}`;
}

test("Coq accepts what the command writes", () => {
  expectAccepted(pricecert("export examples/two-buyers.yaml --format coq").stdout);
  const input = JSON.stringify(smallLots("lumpy", "ramp", 10));
  expectAccepted(pricecert("export - --format coq", { input }).stdout);
});

test.each([
  ["4.3", undefined, "2/3"],
  ["6.6", 6, "3/5"],
])("Coq accepts Proposition %s", async (id, size, ratio) => {
  const text = await exported(paperMarket(id, size), { best: "static" });
  expect(figure(text, "welfare").div(figure(text, "opt"))).toEqual(rational(ratio));
  expectAccepted(text);
});

test("Coq accepts seeded markets, at given prices and at the best", async () => {
  const texts = [];
  for (const { market, posted } of fc.sample(cases({ buyers: 4, items: 5 }), runs(12))) {
    for (const options of [{ prices: posted }, { best: "uniform" }, { best: "static" }])
      texts.push(await exported(market, options));
  }
  expect(texts.filter((text) => text.includes("(Absurd")).length).toBeGreaterThan(0);
  expectAccepted(together(texts), texts.length);
});

test("coqc fails on a file that claims a higher welfare", async () => {
  const { status, stdout } = coqc(moved(await exported(example()), "welfare", 1));
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
});

test("Coq rejects false claims about given prices", async () => {
  const text = await exported(example());
  const forgeries = [
    failing(moved(text, "welfare", "1e-30"), "every_run_keeps_welfare"),
    failing(moved(text, "welfare", "-1e-30"), "one_run_keeps_no_more"),
    failing(moved(text, "opt", "-1e-30"), "opt_is_exact"),
    failing(moved(text, "opt", "1e-30"), "opt_is_exact"),
    // A lower OPT that an allocation has, and a higher one that takes too many items.
    failing(replaced(moved(text, "opt", -3), /check_opt \[.*?\]/, "check_opt [3; 0]"), "opt_is_exact"),
    failing(replaced(moved(text, "opt", 4), /check_opt \[.*?\]/, "check_opt [2; 2]"), "opt_is_exact"),
    failing(replaced(text, "[4; 4; 4]", "[3; 3; 3]"), "one_run_keeps_no_more"),
    failing(replaced(text, "[4; 4; 4]", "[4; 5; 4]"), "prices_are_valid"),
    failing(replaced(text, "[0; 5; 9; 11]", "[0; 5; 9; 8]"), "buyers_are_valid"),
  ];
  expectAccepted(together(forgeries), 0);
});

test.each([
  ["uniform", "no_uniform_price_keeps_more"],
  ["static", "no_static_prices_keep_more"],
])("Coq rejects a lower cap on %s prices, and cases that leave some out", async (best, theorem) => {
  const text = await exported(paperMarket("4.3"), { best });
  const lower = moved(text, "welfare", "-1e-30");
  const only = (claim, leaf) => replaced(claim, /(all_cases : cases :=)[^.]*/, `$1 Split 1 0 1 ${leaf} ${leaf}`);
  const forgeries = [lower, only(text, "(Open 0)"), only(lower, "(Absurd [Times 0 1])"), only(lower, "(Absurd [])")];
  expectAccepted(together(forgeries.map((forgery) => failing(forgery, theorem))), 0);
});
