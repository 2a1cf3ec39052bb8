import { Rational } from "../../exact/rational.js";
import { refuse } from "../../market/fields.js";
import type { Market, Numeric } from "../../market/types.js";
import { type Certification, type CertifyOptions, certify } from "../../questions/certify.js";
import type { Budget } from "../../runtime/budget.js";
import { readRatio } from "../../verdict/verdict.js";
import type { TheoremPricing } from "../result.js";
import { balanceDistinct } from "./balanced-distinct.js";
import { balanceIdentical } from "./balanced-identical.js";
import type { BalancedId } from "./table.js";
import type { Balanced } from "./theorem.js";

/** The prices of one theorem of Section 8, or of the best that applies, certified against the guarantee. */
export async function priceBalanced(
  market: Market,
  named: BalancedId | undefined,
  options: Omit<CertifyOptions, "prices">,
  budget: Budget,
): Promise<TheoremPricing> {
  const ids: BalancedId[] = named ? [named] : market.kind === "distinct" ? ["8.1", "8.3"] : ["8.2", "8.3", "8.4"];
  const built: (Balanced & { id: BalancedId })[] = [];
  let obstacle: string | undefined;
  for (const id of ids) {
    if (built.length > 0 && budget.spent) break;
    // On XOS valuations c is 1, and Theorem 8.3 would only build the same prices again.
    if (id === "8.3" && built.some(({ factor }) => factor?.eq(1))) continue;
    const share = budget.share(0.4 / ids.length);
    const made = await (market.kind === "distinct"
      ? balanceDistinct(market, id, share)
      : balanceIdentical(market, id, share));
    if (typeof made !== "string") {
      if (!built.some(({ factor }) => `${factor}` === `${made.factor}`)) built.push({ ...made, id });
    } else if (named || id === "8.3") obstacle = made;
  }
  if (built.length === 0) {
    const instead = !named && market.kind === "bayesian" ? "; --best uniform needs no theorem" : "";
    refuse(
      market.source,
      `${named ? `Theorem ${named} does not apply` : "no theorem applies"}, since ${obstacle}${instead}`,
    );
  }

  const [least] = built.flatMap(({ factor }) => factor ?? []).sort((a, b) => a.compare(b));
  const ratio: Numeric | undefined = options.ratio ?? (least && Rational.ONE.div(least.mul(2)));
  const results: Certification[] = [];
  for (const { prices } of built) {
    const limits = budget.share(1 / (built.length - results.length)).toOptions();
    results.push(await certify(market, { ...options, ...limits, prices, ratio }));
  }
  const best = results.reduce((at, { welfare }, index) => (welfare.gt(results[at].welfare) ? index : at), 0);
  // The construction fails only if all of its candidates do, and they are really its own.
  const open = results.some(({ verdict }, index) => verdict !== "refuted" || !built[index].faithful);
  const unsettled = ratio === undefined || (results[best].verdict === "refuted" && open);
  return {
    ...(unsettled ? { ...results[best], verdict: "undecided", guarantee: readRatio(ratio) } : results[best]),
    theorem: built[best].id,
    ...(built[best].id === "8.3" && { closeness: built[best].factor }),
    candidates: results.map(({ prices, order, welfare, ratio: kept, exact, bounds }, index) => ({
      theorem: built[index].id,
      label: built[index].label,
      prices,
      order,
      welfare,
      ratio: kept,
      exact,
      ...(bounds && { bounds }),
      chosen: index === best,
    })),
  };
}
