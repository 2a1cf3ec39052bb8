import type { SolverHost as NodeHost } from "./host.js";

/** A browser gets no solver. Callers already do without one that gives no answer in time. */
export class SolverHost<Request, Reply> implements Pick<NodeHost<Request, Reply>, "ask" | "warm"> {
  ask(): Promise<Reply | undefined> {
    return Promise.resolve(undefined);
  }

  warm(): void {}
}
