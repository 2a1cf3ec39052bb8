import { Worker } from "node:worker_threads";
import { InternalError } from "../market/errors.js";
import type { Budget } from "../runtime/budget.js";
import { builtFile } from "../runtime/built.js";

const TICK_MS = 50;

/**
 * Runs a WASM solver in a worker, one request at a time. A solver that overruns its time, aborts or exhausts
 * its memory is terminated and replaced; the caller only sees that no answer came.
 */
export class SolverHost<Request, Reply> {
  private worker?: Worker;
  private busy = false;
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly file: string) {}

  /** `request` is built at the last moment, and is told whether the worker has lost its earlier state. */
  ask(request: (fresh: boolean) => Request, budget: Budget, stage: string): Promise<Reply | undefined> {
    if (budget.spent) return Promise.resolve(undefined);
    return new Promise((resolve, reject) => {
      let worker: Worker | undefined;
      const settle = (reply?: Reply): void => {
        clearInterval(timer);
        resolve(reply);
        if (!worker) {
          this.waiting.splice(this.waiting.indexOf(start), 1);
          return;
        }
        worker.off("message", settle).off("exit", lost).off("error", missing);
        if (reply === undefined) {
          this.worker = undefined;
          void worker.terminate();
        }
        // An idle worker must not keep the user's script alive; while one works, the timer does.
        worker.unref();
        this.busy = false;
        this.waiting.shift()?.();
      };
      const lost = (): void => settle();
      const missing = ({ code, message }: NodeJS.ErrnoException): void => {
        if (code?.endsWith("MODULE_NOT_FOUND"))
          reject(new InternalError(`a solver is not installed: ${message.split("\n")[0]}`));
      };
      const start = (): void => {
        this.busy = true;
        const fresh = !this.worker;
        worker = this.worker ?? this.spawn();
        worker.on("message", settle).on("exit", lost).on("error", missing).postMessage(request(fresh));
      };
      const timer = setInterval(() => {
        try {
          if (budget.spent) settle();
          else budget.report({ stage });
        } catch (error) {
          reject(error);
          settle();
        }
      }, TICK_MS);
      if (this.busy) this.waiting.push(start);
      else start();
    });
  }

  get started(): boolean {
    return this.worker !== undefined;
  }

  /** Starts loading the solver, so that it is ready by the time that it is asked. */
  warm(): void {
    if (!this.worker) this.spawn().unref();
  }

  private spawn(): Worker {
    const worker = new Worker(builtFile(this.file), { execArgv: [], resourceLimits: { stackSizeMb: 64 } });
    // A crash is followed by "exit", which settles the request.
    worker.on("error", () => {});
    worker.on("exit", () => {
      if (this.worker === worker) this.worker = undefined;
    });
    this.worker = worker;
    return worker;
  }
}
