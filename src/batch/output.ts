import { once } from "node:events";
import { closeSync, fstatSync, fsyncSync, openSync, writeFileSync } from "node:fs";
import { refuseFile } from "../io/files.js";
import { refuse } from "../market/fields.js";

export interface Output {
  readonly write: (text: string) => Promise<void>;
  readonly close: () => void;
}

/** Results are only ever appended, so that a kill leaves whole lines and at most one part of a line. */
export function openOutput(path: string | undefined, resuming: boolean): Output {
  if (path === undefined) {
    const write = async (text: string): Promise<void> => {
      if (!process.stdout.write(text)) await once(process.stdout, "drain");
    };
    return { write, close: () => {} };
  }
  const named = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      return refuseFile(path, error);
    }
  };
  const file = named(() => openSync(path, "a"));
  const status = fstatSync(file);
  if (status.size > 0 && !resuming) refuse(path, "is not empty; add --resume to go on with it, or remove it");
  return {
    write: async (text) => named(() => writeFileSync(file, text)),
    close: () =>
      named(() => {
        if (status.isFile()) fsyncSync(file);
        closeSync(file);
      }),
  };
}
