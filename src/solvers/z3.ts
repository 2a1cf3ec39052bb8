import type { Rational } from "../exact/rational.js";
import { parseRational } from "../exact/text.js";
import { InternalError } from "../market/errors.js";
import type { Budget } from "../runtime/budget.js";
import { SolverHost } from "./host.js";

/** Z3's own choice of method, its incremental core, or its SAT engine for Booleans and counting constraints. */
export type Z3Mode = "default" | "incremental" | "finite";

export interface Z3Request {
  /** Set to start a new solver; absent to add to the last one. */
  readonly mode?: Z3Mode;
  readonly text: string;
  /** Assertions that hold for this check alone. */
  readonly temporary?: string;
}

export type Z3Reply =
  | { readonly status: "sat"; readonly values: Map<string, string> }
  | { readonly status: "unsat" | "unknown" }
  | { readonly status: "error"; readonly message: string };

/** A model's constants, with Booleans as 0 or 1. One that Z3 left free reads as 0. */
export type Model = (name: string) => Rational;
export type Answer = { readonly status: "sat"; readonly model: Model } | { readonly status: "unsat" | "unknown" };

/** Z3's parser crashes on text of about 25 MB. */
export const LONGEST_SCRIPT = 12_000_000;

const LOAD_SECONDS = 20;

/** A worker, started on first use, with the session whose solver it holds. */
interface Lane {
  readonly host: SolverHost<Z3Request, Z3Reply>;
  loaded?: Z3Session;
}

/** A long session that alternates with short ones takes the outer lane, where it keeps what it has learnt. */
const LANES: Record<"inner" | "outer", Lane> = {
  inner: { host: new SolverHost("solvers/z3-worker.js") },
  outer: { host: new SolverHost("solvers/z3-worker.js") },
};

/** A growing SMT-LIB script. The worker keeps one solver; if it has lost this one, the whole script is sent again. */
export class Z3Session {
  private sent = 0;

  constructor(
    private script: string,
    private readonly mode: Z3Mode = "incremental",
    private readonly lane: keyof typeof LANES = "inner",
  ) {}

  get text(): string {
    return this.script;
  }

  add(text: string): void {
    this.script += `\n${text}`;
  }

  /** "unknown" covers a spent budget, exhausted memory and a script too long to parse. */
  async check(budget: Budget, stage: string, temporary?: string): Promise<Answer> {
    if (this.script.length > LONGEST_SCRIPT) return { status: "unknown" };
    const lane = LANES[this.lane];
    const request = (fresh: boolean): Z3Request => {
      const continues = !fresh && lane.loaded === this;
      const text = this.script.slice(continues ? this.sent : 0);
      lane.loaded = this;
      this.sent = this.script.length;
      return { text, temporary, mode: continues ? undefined : this.mode };
    };
    const reply = await lane.host.ask(request, budget, stage);
    if (reply?.status === "error") throw new InternalError(`Z3 refused a script: ${reply.message.slice(0, 300)}`);
    if (reply?.status !== "sat") return { status: reply?.status ?? "unknown" };
    return { status: "sat", model: (name) => parseRational(reply.values.get(name) ?? "0", Infinity) };
  }
}

/** Waits for Z3 to load, so that on a busy machine its loading does not use up the time meant for a question. */
export async function loadZ3(budget: Budget): Promise<void> {
  if (!LANES.inner.host.started) await new Z3Session("").check(budget.slice(LOAD_SECONDS), "loading Z3");
}
