import type { Certificate } from "../checker/format.js";
import { writeCertificate } from "../io/certificate.js";

/** Writes a result's certificate to its file, and returns the rest of the result for printing. */
export async function savingCertificate<T extends object>(result: T, path: string | undefined): Promise<T> {
  const { certificate, ...rest } = result as T & { certificate?: Certificate };
  if (path !== undefined && certificate) await writeCertificate(path, certificate);
  return rest as T;
}
