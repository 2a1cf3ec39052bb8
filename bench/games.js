// The `games` section: a random order, and the best prices for priors and for items that differ.
import { formatMarket, randomPriors } from "pricecert";
import { allTies, KINDS, smallLots, times } from "./markets.js";
import { command, cost, heading, row, seconds } from "./measure.js";

const priors = (family) =>
  JSON.parse(formatMarket(randomPriors({ class: "general", types: 3, maxMarginal: 50, ...family })));

export const sixteenBuyers = () => [
  ...KINDS.map((kind) => smallLots(...kind, 16)),
  allTies(16, 32),
  allTies(16, 32, 10n ** 30n),
];

export function twoKinds(types, seed) {
  const { items, buyers } = priors({ buyers: 2, items: 3, types, seed });
  return { items, prices: [10, 20, 30], buyers: buyers.map((buyer) => ({ ...buyer, count: 250 })) };
}

export const fiveBuyers = (seed) => priors({ buyers: 5, items: 6, seed });

/** Each buyer wants any one point of her line. */
export function fano() {
  const items = [..."abcdefg"];
  return { items, buyers: times(7, (line) => ({ xos: [0, 1, 3].map((step) => ({ [items[(line + step) % 7]]: 1 })) })) };
}

export function games() {
  heading("Random order, and best prices in a game", "What", "Measured");
  // An answer that is not exact ends with status 3, which `command` rejects.
  const line = (name, args, markets) => {
    const runs = markets.map((market) => command(`${args} --timeout 120`, market));
    const run = runs.reduce((a, b) => (b.cpu > a.cpu ? b : a));
    row(name, `${cost(run)}; CPU ${seconds(run.cpu)}`);
  };
  const [random, best] = ["certify m.json --order random", "price m.json --best static"];
  const sixteens = sixteenBuyers();
  line("Random order, 16 distinct buyers and 32 items, slowest of 6 shapes", random, sixteens.slice(0, 6));
  line("The same, with ties everywhere", random, [sixteens[6]]);
  line("The same, with ties everywhere and values near 10^31", random, [sixteens[7]]);
  line(
    "Random order, 500 buyers of two kinds and 3 items, known or of 3 types, slowest of 4",
    random,
    [1, 3].flatMap((types) => [1, 2].map((seed) => twoKinds(types, seed))),
  );
  const five = times(5, (index) => fiveBuyers(index + 1));
  line("Best static prices, 5 buyers of 3 types and 6 items, slowest of 5", best, five);
  line("Best dynamic prices for the same", "price m.json --best dynamic", five);
  line("Best static prices for the Fano plane", best, [fano()]);
}
