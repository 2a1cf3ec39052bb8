import type { Budget } from "../../runtime/budget.js";
import type { EvidenceOptions } from "../counterexample.js";
import { type Evidence, evidenceFor } from "./evidence.js";
import type { Argued, Backing, BoundedProof, Subject } from "./proof.js";

const NOT_ASKED: Evidence = { lacking: "the check was turned off" };

const backing = (doubts: readonly (string | false | undefined)[]): Backing => {
  const restsOn = doubts.filter(Boolean).join(" ");
  return restsOn ? { checked: false, restsOn } : { checked: true };
};

/** Runs the checker on what Z3 proved, and says whether all that the verdict needs has been checked. */
export async function backed(
  { argument, ...proof }: Argued & Subject,
  wanted: EvidenceOptions,
  budget: Budget,
): Promise<BoundedProof> {
  if (proof.verdict === "refuted") {
    const { certificate, ...counterexample } = proof.counterexample;
    const source = proof.theorem === "3.3" ? "the exact envelope that `inspect` computes" : "the engines of `price`";
    const doubt = !counterexample.checked && `The counterexample's ratio rests on ${source}.`;
    return { ...proof, counterexample, ...backing([doubt]), ...(certificate && { certificate }) };
  }
  const evidence = argument && (wanted.check ? await evidenceFor(argument, !!wanted.certificate, budget) : NOT_ASKED);
  const doubts = [
    !evidence && "No guarantee was proved.",
    evidence &&
      "lacking" in evidence &&
      `The guarantee rests on pricecert's encoding and Z3's "unsat", as ${evidence.lacking}.`,
    proof.hardest && !proof.hardest.checked && "The hardest market's ratio rests on the engines of `price`.",
  ];
  return { ...proof, ...backing(doubts), ...(wanted.certificate && evidence && "certificate" in evidence && evidence) };
}
