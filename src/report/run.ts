import { Rational } from "../exact/rational.js";
import type { Purchase } from "../market/replay.js";
import type { Prices } from "../market/types.js";
import type { Award } from "../optimum/allocation.js";
import { abridged, brief, counted, nameCell, pricesText, table } from "./format.js";

export function tiesText({ bestQuantities }: Purchase): string {
  return abridged(
    bestQuantities.map(([first, last]) => (first === last ? `${first}` : `${first} to ${last}`)),
    4,
  );
}

/** Each arrival with what an optimal allocation gives her. Buyers alike are matched in turn. */
export function besideOptimum(
  witness: readonly Purchase[],
  allocation: readonly Award[],
): [Purchase, Award | undefined][] {
  const awards = new Map<string, Award[]>();
  for (const award of allocation.toReversed()) {
    if (!awards.get(award.buyer)?.push(award)) awards.set(award.buyer, [award]);
  }
  return witness.map((step) => [step, awards.get(step.buyer)?.pop()]);
}

/** A run as a table, beside the optimal allocation. */
export function runTable(witness: readonly (Purchase & { prices?: Prices })[], allocation: readonly Award[]): string {
  const rows = besideOptimum(witness, allocation).map(([step, award], index) => ({ step, award, turn: index + 1 }));
  const shown = rows.length > 30 ? rows.filter(({ step, award }) => step.quantity > 0 || award) : rows;
  const found = (turn: number): string[] => (witness[0]?.prices ? [pricesText(witness[turn - 1].prices ?? [])] : []);
  const headers = [
    ">#",
    "Buyer",
    ...(witness[0]?.prices ? ["Finds prices"] : []),
    "Likes best",
    ">Takes",
    ">Pays",
    ">Value",
    ">Gains",
    "|",
    ">OPT gives",
    ">Value",
  ];
  const text = table(headers, shown, ({ step, award, turn }) => [
    `${turn}`,
    nameCell(step.buyer),
    ...found(turn),
    tiesText(step),
    `${step.quantity}`,
    brief(step.paid),
    brief(step.value),
    brief(step.value.sub(step.paid)),
    "|",
    `${award?.quantity ?? 0}`,
    brief(award?.value ?? Rational.ZERO),
  ]);
  const idle = rows.length - shown.length;
  return idle > 0 ? `${text}\n  Not shown: ${counted(idle, "buyer")} with nothing in either.` : text;
}
