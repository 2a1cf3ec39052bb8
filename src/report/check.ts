import type { CertificateCheck } from "../questions/check.js";
import { fields, figure, orderText, paragraphs, plain } from "./format.js";

export function checkText(result: CertificateCheck): string {
  if (result.verdict === "refuted") return `INVALID: the step "${result.step}" fails: ${plain(result.reason)}.`;
  if (result.verdict === "undecided")
    return `UNDECIDED: time ran out in the step "${result.step}". Nothing is verified.`;
  const { opt, welfare, ratio, order, exact, verdict, guarantee } = result.claim;
  const missed = verdict === "refuted" && guarantee ? ` They FAIL to keep ${figure(guarantee)}.` : "";
  const found = verdict ? `its verdict is ${verdict}` : "it states no verdict";
  return paragraphs([
    result.asExpected === false && `NOT AS EXPECTED: the claim should be ${result.expected}, but ${found}.`,
    `VALID: in ${orderText(order)} the certificate's prices keep ${exact ? "exactly" : "at least"} ${figure(ratio)} of OPT.${missed}`,
    fields([
      ["Welfare", `${exact ? "" : "at least "}${figure(welfare)}`],
      ["OPT", `${exact ? "" : "at most "}${figure(opt)}`],
      !!verdict && !!guarantee && ["Claimed ratio", `${figure(guarantee)}, ${verdict}`],
    ]),
  ]);
}
