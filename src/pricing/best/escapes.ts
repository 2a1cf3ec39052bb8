// Prices for identical items that allow none of the bad plays so far, found by the refuter's search in exact arithmetic.
// The unknowns are what the s cheapest items cost together, on the market's scale, which is convex in s.
import { Rational } from "../../exact/rational.js";
import type { Liking } from "../../game/game.js";
import type { BadPlay, Rules } from "../../game/rules.js";
import { InternalError } from "../../market/errors.js";
import { toPrices } from "../../market/prices.js";
import type { Prices } from "../../market/types.js";
import { GrowingFormula, type Terms } from "../../refuter/growing.js";
import type { Code } from "../../refuter/proof.js";
import type { Task } from "../../runtime/task.js";

/** What a buyer saves if `rival` items are sold after her turn, in place of `own`. Nothing sold costs nothing. */
function saving(own: number, rival: number): Terms {
  const terms: Terms = [
    [own - 1, 1n],
    [rival - 1, -1n],
  ];
  return (own < rival ? terms : terms.toReversed()).filter(([unknown]) => unknown >= 0);
}

export class Escapes {
  private readonly formula: GrowingFormula;
  private readonly beaten = new Map<string, Code>();
  private readonly plays = new Map<number, BadPlay>();
  private readonly seen = new Set<string>();

  constructor(
    private readonly rules: Rules,
    items: number,
  ) {
    this.formula = new GrowingFormula(items);
  }

  /** Says whether the play is new. */
  avoid(play: BadPlay): boolean {
    const literals = play.likings.map((liking) => this.isBeaten(liking));
    if (this.seen.size === this.seen.add(`${literals}`).size) return false;
    this.plays.set(this.formula.require(literals), play);
    return true;
  }

  /** Such prices, or else some of the plays of which all prices allow one. */
  *next(): Task<{ prices: Prices } | { cover: BadPlay[] }> {
    const outcome = yield* this.formula.solve();
    if ("core" in outcome)
      return { cover: [...this.plays].flatMap(([at, play]) => (outcome.core.has(at) ? play : [])) };
    const prices = outcome.point.map((cost, at, all) => cost.sub(all[at - 1] ?? Rational.ZERO).div(this.rules.scale));
    return { prices: toPrices(prices.map((price) => ({ quantity: 1, price }))) };
  }

  /** "Another choice is strictly better." */
  private isBeaten({ group, outcome, sold, choice }: Liking): Code {
    const { formula } = this;
    const key = `${group} ${outcome} ${sold} ${choice}`;
    let name = this.beaten.get(key);
    if (name !== undefined) return name;
    const menu = this.rules.menu(group, outcome, sold);
    const own = menu.findIndex((it) => it.choice === choice);
    if (own < 0) throw new InternalError("a buyer took an item that adds nothing, at a positive price");
    // Costs are convex, so along a concave stretch of values, if any choice beats hers then the next to hers does.
    const concaveAt = (at: number): boolean =>
      menu[at + 1].choice - menu[at - 1].choice === 2 && menu[at + 1].value + menu[at - 1].value <= 2n * menu[at].value;
    let [low, high] = [own - 1, own + 1];
    while (low > 0 && concaveAt(low)) low--;
    while (high < menu.length - 1 && concaveAt(high)) high++;
    const rivals = menu.filter((_, at) => Math.abs(at - own) === 1 || at < low || at > high);
    const better = rivals.map((rival) =>
      formula.positive(saving(sold + choice, sold + rival.choice), rival.value - menu[own].value, true),
    );
    name = formula.any(better);
    this.beaten.set(key, name);
    return name;
  }
}
