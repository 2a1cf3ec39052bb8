import { type Audit, type Claim, checkProof } from "../checker/check.js";
import { type Certificate, FORMAT } from "../checker/format.js";
import { quote } from "../exact/text.js";
import { refuse } from "../market/fields.js";
import { Budget, type RunOptions } from "../runtime/budget.js";

export type CertificateCheck =
  | ({ readonly verdict: "certified"; readonly claim: Claim } & Pick<Claim, "opt" | "welfare" | "ratio" | "exact">)
  | { readonly verdict: "refuted"; readonly step: string; readonly reason: string }
  | { readonly verdict: "undecided"; readonly step: string };

/** Whether a certificate's proof holds: `certified` if so, and `refuted` with the step that fails. It uses no solver. */
export async function checkCertificate(
  certificate: Certificate | object,
  options: RunOptions & { source?: string } = {},
): Promise<CertificateCheck> {
  const { format } = Object(certificate) as { format?: unknown };
  if (format !== FORMAT) {
    const cause = typeof format === "string" ? `its format is ${quote(format)}` : "it names no format";
    refuse(options.source ?? "certificate", `is not a "${FORMAT}" certificate: ${cause}`);
  }
  const audit: Audit = { step: "reading" };
  const claim = await Budget.of(options).run(checkProof(certificate, audit), () => ({
    stage: `checking: ${audit.step}`,
  }));
  if (claim)
    return {
      verdict: "certified",
      opt: claim.opt,
      welfare: claim.welfare,
      ratio: claim.ratio,
      exact: claim.exact,
      claim,
    };
  const { step, reason } = audit;
  return reason === undefined ? { verdict: "undecided", step } : { verdict: "refuted", step, reason };
}
