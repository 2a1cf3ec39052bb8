/** Bad input or usage, or input past a stated limit. The message names the file, the place and the cause. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** A fault in pricecert itself, such as two engines that disagree. No verdict can be trusted after one. */
export class InternalError extends Error {
  override readonly name: string = "InternalError";
}
