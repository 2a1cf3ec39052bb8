import { Numbering } from "./numbering.js";
import type { Valuation } from "./types.js";

function hashOf(valuation: Valuation): number {
  let hash = valuation.length;
  for (const { end, marginal } of valuation) {
    hash = Math.imul(hash ^ end, 0x9e3779b1) ^ Number(marginal.numerator % 0x3fffffddn);
    hash =
      Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) +
      (marginal.denominator === 1n ? 0 : Number(marginal.denominator % 0x3fffffddn));
  }
  return (hash ^ (hash >>> 13)) | 0;
}

function areEqual(a: Valuation, b: Valuation): boolean {
  // The breakpoint form is canonical.
  return (
    a === b ||
    (a.length === b.length && a.every(({ end, marginal }, at) => end === b[at].end && marginal.eq(b[at].marginal)))
  );
}

/** Numbers the distinct valuations as they come. */
export class Alike extends Numbering<Valuation> {
  readonly valuations: readonly Valuation[] = this.keys;

  /** `most` is how many valuations may come. */
  constructor(most: number) {
    super(most, hashOf, areEqual);
  }
}
