// Whether a pricecert/pricing/1 claim is true, straight from the definition. It is for tiny markets without a lot.
import { parseMarket, Rational, rational } from "../../src/index.js";
import { readItemPrices, readPrices } from "../../src/market/prices.js";
import { valueAt } from "../../src/market/valuation.js";
import { permutations, range } from "./brute.js";
import { highest, lowest } from "./priors.js";

const { ZERO, ONE, sum } = Rational;
const mean = (list) => sum(list).div(list.length);
const within = (list, set) => list.filter((_, item) => (set >> item) & 1);
const tuples = (list, length) =>
  length === 0 ? [[]] : tuples(list, length - 1).flatMap((rest) => list.map((it) => [it, ...rest]));

/** What is sold and what is chosen are counts or bit masks. `prices` has one for each item, the sold ones too. */
function settingOf(market) {
  const differ = market.kind === "distinct";
  const items = differ ? market.items.length : market.items;
  const all = range(differ ? 2 ** items : items + 1);
  const worth = (valuation, choice) => {
    if (!differ) return valueAt(valuation, choice);
    const offers = valuation.xos?.map((clause) => sum(within(clause, choice)));
    return highest([ZERO, ...(offers ?? valuation.bundles.flatMap((it) => (it.mask & ~choice ? [] : it.value)))]);
  };
  const keys = [];
  const buyers = market.buyers.flatMap(({ name, count, valuation, prior = [{ probability: ONE, valuation }] }) => {
    if (!keys.includes(JSON.stringify(prior))) keys.push(JSON.stringify(prior));
    const draws = prior.map((it) => ({ chance: it.probability, value: all.map((c) => worth(it.valuation, c)) }));
    return range(count).map(() => ({ name, draws, group: keys.indexOf(JSON.stringify(prior)) }));
  });
  const open = (sold) => all.filter((choice) => (differ ? !(choice & sold) : all.includes(sold + choice)));
  const liked = (value, sold, prices) => {
    const utility = (it) => value[it].sub(sum(differ ? within(prices, it) : prices.slice(sold, sold + it)));
    const most = highest(open(sold).map(utility));
    return open(sold).filter((it) => utility(it).eq(most));
  };
  const read = (written, sold = 0) => {
    if (!differ) {
      const tiers = readPrices(written, { items: items - sold }, "");
      return [...range(sold).map(() => ZERO), ...tiers.flatMap((it) => range(it.quantity).map(() => it.price))];
    }
    const left = within(market.items, ~sold);
    return market.items.map((item) => readItemPrices(written, left, "")[left.indexOf(item)] ?? ZERO);
  };
  return { differ, items, all, buyers, groups: keys.length, open, liked, read };
}

function expectedOptimum({ buyers, open }) {
  const optimum = ([value, ...rest], sold) =>
    value ? highest(open(sold).map((choice) => value[choice].add(optimum(rest, sold + choice)))) : ZERO;
  const over = (drawn) =>
    drawn.length === buyers.length
      ? optimum(drawn, 0)
      : sum(buyers[drawn.length].draws.map(({ chance, value }) => chance.mul(over([...drawn, value]))));
  return over([]);
}

/** The expected welfare when, before each arrival, the seller posts the best of `offers(waiting, sold)`. */
function welfareOf({ buyers, all, liked }, offers, order, coin) {
  const settle = (tied) => (coin ? tied[0].add(tied.at(-1).sub(tied[0]).mul(coin)) : lowest(tied));
  const along = (first, pick) => {
    const known = new Map();
    const from = (waiting, sold) => {
      if (waiting.length === 0 || sold === all.at(-1)) return ZERO;
      const arrive = (prices) => (buyer, at) => {
        const after = (value) => (choice) => value[choice].add(from(waiting.toSpliced(at, 1), sold + choice));
        const own = ({ chance, value }) => chance.mul(settle(liked(value, sold, prices).map(after(value))));
        return sum(buyers[buyer].draws.map(own));
      };
      const kept = (prices) => (pick ? pick(waiting.map(arrive(prices))) : arrive(prices)(waiting[0], 0));
      const key = `${waiting} ${sold}`;
      if (!known.has(key)) known.set(key, highest(offers(waiting, sold).map(kept)));
      return known.get(key);
    };
    return from(first, 0);
  };
  const everyone = range(buyers.length);
  if (Array.isArray(order)) return along(order.map((name) => buyers.findIndex((it) => it.name === name)));
  if (order === "adaptive" || order === "random") return along(everyone, order === "random" ? mean : lowest);
  return (order === "worst" ? lowest : highest)(permutations(everyone).map((first) => along(first)));
}

/**
 * With whole values, twelfths meet every case of one price for three items, and quarters every case of two prices.
 * Past that the grid may miss a better pricing, but never makes one up.
 */
function bestOf(setting, kind, order, coin) {
  const { differ, items, all, buyers, liked } = setting;
  const values = buyers.flatMap(({ draws }) => draws.map(({ value }) => value));
  const top = Number(highest(values.flat()).ceil()) + 1;
  const steps = (parts) => range(top * parts + 1).map((at) => Rational.of(at, parts));
  const lists =
    kind === "uniform"
      ? steps(12).map((price) => range(items).map(() => price))
      : tuples(steps(4), items).filter((list) => differ || list.every((price, at) => price.ge(list[at - 1] ?? 0)));
  const demands = (prices) => all.flatMap((sold) => values.map((value) => liked(value, sold, prices))).join("|");
  const grid = [...new Map(lists.map((prices) => [demands(prices), prices])).values()];
  if (kind === "dynamic") return welfareOf(setting, () => grid, order === "worst" ? "adaptive" : order, coin);
  return highest(grid.map((prices) => welfareOf(setting, () => [prices], order, coin)));
}

const bests = new Map();

export function isTrue({ market: document, prices, policy, claim }) {
  const market = parseMarket(document);
  const setting = settingOf(market);
  const { buyers, groups, read } = setting;
  const [opt, welfare, ratio] = [claim.opt, claim.welfare, claim.ratio].map((it) => rational(it));
  const coin = claim.ties === undefined ? undefined : rational(claim.ties);
  const { order, best, verdict, guarantee } = claim;
  if (Array.isArray(order) && `${order.toSorted()}` !== `${buyers.map(({ name }) => name).sort()}`) return false;
  if (coin?.gt(1) || coin?.lt(0)) return false;
  if (!opt.eq(expectedOptimum(setting)) || !ratio.eq(opt.isZero() ? ONE : welfare.div(opt))) return false;
  if (["certified", "refuted"].includes(verdict) && ratio.ge(rational(guarantee)) !== (verdict === "certified"))
    return false;

  // Where a certificate can be read in two ways, its claim must hold in both.
  const fixed = [prices, document.prices].flatMap((written) => (written === undefined ? [] : [read(written)]));
  const kept = fixed.map((list) => welfareOf(setting, () => [list], order, coin));
  for (const table of policy ? [policy, policy.toReversed()] : []) {
    const offers = (waiting, sold) => {
      const left = range(groups).map((group) => waiting.filter((buyer) => buyers[buyer].group === group).length);
      const state = table.find((it) => it.sold === sold && `${it.left}` === `${left}`);
      // A policy sells nothing in a state that it leaves out.
      return [state ? read(state.prices, sold) : range(setting.items).map(() => rational(10 ** 9))];
    };
    kept.push(welfareOf(setting, offers, order === "worst" ? "adaptive" : order, coin));
  }
  if (kept.length === 0 || !kept.every((it) => it.eq(welfare))) return false;
  if (!best) return true;
  if (policy && best !== "dynamic") return false;
  if (best === "uniform" && !fixed[0].every((price) => price.eq(fixed[0][0]))) return false;
  if (welfare.eq(opt)) return true;
  const key = JSON.stringify([document, best, order, coin]);
  if (!bests.has(key)) bests.set(key, bestOf(setting, best, order, coin));
  return bests.get(key).le(welfare);
}
