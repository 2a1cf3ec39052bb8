import { parentPort } from "node:worker_threads";

/** The worker's side of a SolverHost. Both solvers print when they abort, and the library must never print. */
export async function serve<Request, Reply>(load: () => Promise<(request: Request) => Reply>): Promise<void> {
  process.stdout.write = process.stderr.write = (): boolean => true;
  const answer = await load();
  parentPort?.on("message", (request: Request) => parentPort?.postMessage(answer(request)));
  parentPort?.postMessage("ready");
}
