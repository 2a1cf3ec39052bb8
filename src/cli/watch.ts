// Parsers and set-up on a large market run for seconds without a pause, where no timer or Ctrl-C can reach them.
// So such a command runs again in a child process, and this one ends it if it overruns.
import { fork } from "node:child_process";
import { once } from "node:events";

/** What the child gets: the input, which may not be there to read twice, and when the command began. */
export interface Handover {
  readonly bytes: Uint8Array;
  readonly started: number;
}

export type Stage = "reading" | "working" | "answering";

/** How long past the limit, or past Ctrl-C, the work has to put together what it has proved. */
const GRACE_MS = 1500;
const MARK = "PRICECERT_WATCHED";
/** A larger nursery halves the time spent on garbage, and slow growth keeps the heap near what is in use. */
const HEAP_FLAGS = ["--max-semi-space-size=32", "--heap-growing-percent=35"];

export const isWatched: boolean = process.env[MARK] === `${process.ppid}` && process.send !== undefined;

export async function takeOver(): Promise<Handover> {
  // A terminal sends Ctrl-C to both processes, and the parent passes it on. Only the parent counts them.
  process.on("SIGINT", () => {});
  const [handover] = await once(process, "message");
  process.on("disconnect", () => process.exit());
  process.channel?.unref();
  return handover;
}

export function reach(stage: Stage): void {
  if (isWatched) process.send?.(stage);
}

/** The standard streams, and any other descriptor that an argument names, as a shell's `>(...)` does. */
function descriptors(): (number | "ignore")[] {
  const named = process.argv.map((word) => Number(/(?:^|=)\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(word)?.[1] ?? 0));
  return Array.from({ length: Math.max(2, ...named) + 1 }, (_, fd) => (fd < 3 || named.includes(fd) ? fd : "ignore"));
}

/** Runs the command in a child. Resolves to its exit code, or to the stage at which it had to be ended. */
export function watch(handover: Handover, deadline: number, signal: AbortSignal): Promise<number | Stage> {
  const child = fork(process.argv[1], process.argv.slice(2), {
    execArgv: [...HEAP_FLAGS, ...process.execArgv],
    env: { ...process.env, [MARK]: `${process.pid}` },
    stdio: [...descriptors(), "ipc"],
    serialization: "advanced",
  });
  child.send(handover, () => {});
  let [stage, interrupted, ended]: [Stage, number, boolean] = ["reading", Infinity, false];
  child.on("message", (reached: Stage) => {
    stage = reached;
  });
  signal.addEventListener("abort", () => {
    interrupted = Date.now();
    child.kill("SIGINT");
  });
  process.on("exit", () => child.kill("SIGKILL"));
  process.on("SIGTERM", () => process.exit(143));
  const timer = setInterval(() => {
    // The time limit never cuts off an answer or its files: half of one would be worse than a late one. Ctrl-C does.
    const due = stage === "answering" ? interrupted : Math.min(deadline, interrupted);
    if (Date.now() > due + (stage === "reading" ? 0 : GRACE_MS)) ended = child.kill("SIGKILL");
  }, 20);
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("exit", (code, cause) => {
      clearInterval(timer);
      if (code !== null || ended || signal.aborted) resolve(code ?? stage);
      else reject(new Error(`the work was ended by ${cause}, as happens when memory runs out`));
    });
  });
}
