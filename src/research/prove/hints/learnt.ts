import type { Hints, Linear } from "../../../checker/bounded/format.js";
import type { Rule } from "../symbolic/rules.js";
import { difference, mix, valueFor } from "./writer.js";

/** The rules learnt from concrete markets, as hints for the checker. */
export function learntHints(learnt: readonly Rule[]): Hints {
  const rules = learnt.map(({ walls, weights, direction }) => {
    const sides = walls.map(
      ({ buyer, quantity, rival }): Linear =>
        buyer === undefined ? {} : difference(valueFor(buyer, quantity), valueFor(buyer, rival)),
    );
    // A rule has a wall for each free price, so a uniform one has a single wall.
    const prices = weights.slice(0, walls.length).map((own, item) => ({
      at: mix(...sides.map((side, at) => [own[at], side] as const)),
      lean: `${direction[item]}`,
    }));
    return { prices };
  });
  return { terms: [], tests: [], rules };
}
