// The price E[OPT]/(3m) keeps 1/3 with subadditive priors, where Theorem 8.4 has 1/4. docs/large-markets.md has the
// argument. Here the price is certified on seeded markets, and on Proposition 6.7's, where no one price does much better.
import assert from "node:assert/strict";
import { certify, formatMarket, optimum, paperMarket, parseMarket, randomPriors } from "pricecert";

async function kept(market) {
  const prices = (await optimum(market)).opt.div(3 * market.items);
  const { verdict, ratio } = await certify(market, { prices, order: "adaptive", engine: "search" });
  assert.ok(verdict === "certified" && ratio.mul(3).ge(1));
  return ratio;
}

for (let seed = 1; seed <= 40; seed++)
  await kept(randomPriors({ class: "subadditive", buyers: 1 + (seed % 3), items: 2 + (seed % 7), types: 2, seed }));

for (const m of [10, 100]) {
  // A late buyer who is rarely worth a great deal, and half of it for less than every item, takes the market no lower.
  const { items, buyers } = JSON.parse(formatMarket(paperMarket("6.7", m)));
  const values = Array.from({ length: m }, (_, at) => (at + 1 < m ? 50 * m : 100 * m));
  const rare = {
    prior: [
      { weight: 1, values },
      { weight: 999, unitDemand: 0 },
    ],
  };
  const ratios = [
    await kept(parseMarket({ items, buyers })),
    await kept(parseMarket({ items, buyers: [...buyers, rare] })),
  ];
  console.log(`subadditive-priors: m = ${m}: ${ratios.map((it) => it.toNumber().toFixed(4)).join(" and ")}`);
}
