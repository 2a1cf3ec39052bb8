export function gcd(first: bigint, second: bigint): bigint {
  let a = first < 0n ? -first : first;
  let b = second < 0n ? -second : second;
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

export function lcm(a: bigint, b: bigint): bigint {
  return a % b === 0n ? a : (a / gcd(a, b)) * b;
}

/** The floor of a / b, for b > 0. BigInt's own division rounds toward zero. */
export function floorDiv(a: bigint, b: bigint): bigint {
  const quotient = a / b;
  return a < 0n && quotient * b !== a ? quotient - 1n : quotient;
}

export function ceilDiv(a: bigint, b: bigint): bigint {
  return -floorDiv(-a, b);
}

export function compare(a: bigint, b: bigint): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function min(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function max(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

export function bitLength(a: bigint): number {
  return (a < 0n ? -a : a).toString(2).length;
}

export type IntegerArray = BigInt64Array | bigint[];

/** A filled array for integers within ±`magnitude`. V8 runs the 64-bit kind as fast as floats. */
export function integerArray(length: number, fill: bigint, magnitude: bigint): IntegerArray {
  return magnitude < 2n ** 62n ? new BigInt64Array(length).fill(fill) : new Array<bigint>(length).fill(fill);
}
