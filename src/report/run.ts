import { Rational } from "../exact/rational.js";
import type { Purchase } from "../market/replay.js";
import type { Prices } from "../market/types.js";
import type { Award } from "../optimum/allocation.js";
import { abridged, brief, counted, nameCell, pricesText, type Table, tableText } from "./format.js";

type Step = Purchase & { prices?: Prices };

interface Row {
  readonly turn: number;
  readonly step: Step;
  readonly award?: Award;
}

function tiesText({ bestQuantities }: Purchase): string {
  return abridged(
    bestQuantities.map(([first, last]) => (first === last ? `${first}` : `${first} to ${last}`)),
    4,
  );
}

/** Each arrival with what an optimal allocation gives her. Buyers alike are matched in turn. */
export function runTable(witness: readonly Step[], allocation: readonly Award[]): Table<Row> {
  const awards = new Map<string, Award[]>();
  for (const award of allocation.toReversed()) {
    if (!awards.get(award.buyer)?.push(award)) awards.set(award.buyer, [award]);
  }
  const finds = witness[0]?.prices ? ["Finds prices"] : [];
  return {
    headers: [
      ">#",
      "Buyer",
      ...finds,
      "Likes best",
      ">Takes",
      ">Pays",
      ">Value",
      ">Gains",
      "|",
      ">OPT gives",
      ">Value",
    ],
    rows: witness.map((step, index) => ({ turn: index + 1, step, award: awards.get(step.buyer)?.pop() })),
    cells: ({ step, award, turn }) => [
      `${turn}`,
      nameCell(step.buyer),
      ...finds.map(() => pricesText(step.prices ?? [])),
      tiesText(step),
      `${step.quantity}`,
      brief(step.paid),
      brief(step.value),
      brief(step.value.sub(step.paid)),
      "|",
      `${award?.quantity ?? 0}`,
      brief(award?.value ?? Rational.ZERO),
    ],
  };
}

/** A long run leaves out the buyers who get nothing either way. */
export function runText(witness: readonly Step[], allocation: readonly Award[]): string {
  const whole = runTable(witness, allocation);
  const rows = witness.length > 30 ? whole.rows.filter(({ step, award }) => step.quantity > 0 || award) : whole.rows;
  const text = tableText({ ...whole, rows });
  const idle = witness.length - rows.length;
  return idle > 0 ? `${text}\n  Not shown: ${counted(idle, "buyer")} with nothing in either.` : text;
}
