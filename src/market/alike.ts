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

/** Numbers the distinct valuations as they come. A Map with text for keys would take as much memory as the market. */
export class Alike {
  readonly valuations: Valuation[] = [];
  /** Pairs of a hash and a position from 1, by open addressing. */
  private readonly slots: Int32Array;

  /** `most` is how many valuations may come. */
  constructor(most: number) {
    this.slots = new Int32Array(4 << (32 - Math.clz32(most)));
  }

  indexOf(valuation: Valuation): number {
    const { slots, valuations } = this;
    const hash = hashOf(valuation);
    for (let slot = hash << 1; ; slot += 2) {
      slot &= slots.length - 1;
      if (slots[slot + 1] === 0) {
        slots[slot] = hash;
        slots[slot + 1] = valuations.push(valuation);
      } else if (slots[slot] !== hash || !areEqual(valuations[slots[slot + 1] - 1], valuation)) continue;
      return slots[slot + 1] - 1;
    }
  }
}
