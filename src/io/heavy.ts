const LIGHT_BYTES = 2 ** 15;
/** YAML aliases, long numbers and long exponents make much work of a few bytes. The zeros are those of UTF-16. */
const EXPANDS = /\*|(?:\d\0?){60}|[\d.]\0?e\0?(?:[+-]\0?)?(?:\d\0?){3}/i;

/** Whether input, as bytes or with a character for each, may take seconds to read or to set up. */
export function mayBeHeavy(input: Uint8Array | string): boolean {
  if (input.length > LIGHT_BYTES) return true;
  return EXPANDS.test(typeof input === "string" ? input : Buffer.from(input).toString("latin1"));
}
