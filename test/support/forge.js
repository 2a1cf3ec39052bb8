const shares = (text) =>
  text
    .split(" ")
    .filter(Boolean)
    .map((share) => ({ buyer: share[0], quantity: Number(share.slice(1)) }));

/**
 * A pricecert/1 certificate in brief. `buyers` are tables of values or entries of a market file, and are named A, B, ….
 * `prices` has one for each item. A `run` or an `allocation` reads "A1 B0". What is left out is true but weak.
 */
export function forge({
  buyers,
  prices,
  run,
  allocation = "",
  multiplier = "0",
  lowerBound = { rule: "exhaustion" },
  market,
  ...claim
}) {
  const { opt = 100, welfare = 0 } = claim;
  return {
    format: "pricecert/1",
    market: {
      items: prices.length,
      buyers: buyers.map((it, index) => ({ name: "ABCDEFGH"[index], ...(Array.isArray(it) ? { values: it } : it) })),
      ...market,
    },
    prices: prices.map((price) => ({ quantity: 1, price: `${price}` })),
    claim: {
      order: "worst",
      exact: false,
      ratio: `${Math.min(welfare, opt)}/${opt}`,
      ...claim,
      opt: `${opt}`,
      welfare: `${welfare}`,
    },
    proof: { optimum: { allocation: shares(allocation), multiplier }, run: shares(run), lowerBound },
  };
}

/** One item at the price 1 and two buyers who want it. OPT is 3, and the worst run has 2. */
export const RIVALS = { buyers: [[3], [2]], prices: [1] };

export const forgery = (name, reason, brief) => ({ name, reason, certificate: forge(brief) });
