// The model, written straight from its definition on whole numbers. `values[i][k]` is buyer i's value for k items.

export const least = (list) => list.reduce((a, b) => (b < a ? b : a));
export const greatest = (list) => list.reduce((a, b) => (b > a ? b : a));
export const total = (list) => list.reduce((a, b) => a + b, 0n);
export const range = (length) => Array.from({ length }, (_, index) => index);
export const ascending = (list) => list.toSorted((a, b) => (a < b ? -1 : a > b ? 1 : 0));

export function permutations(list) {
  if (list.length <= 1) return [list];
  return list.flatMap((first, index) => permutations(list.toSpliced(index, 1)).map((rest) => [first, ...rest]));
}

/** Every quantity that maximises utility, given the rising prices of the items left. */
export function bestResponses(value, left) {
  const utilities = range(left.length + 1).map((quantity) => value[quantity] - total(left.slice(0, quantity)));
  const best = greatest(utilities);
  return range(left.length + 1).filter((quantity) => utilities[quantity] === best);
}

export function bruteTies(values, prices, order) {
  if (order.length === 0) return 0n;
  const left = ascending(prices);
  const value = values[order[0]];
  return least(bestResponses(value, left).map((k) => value[k] + bruteTies(values, left.slice(k), order.slice(1))));
}

const overOrders = (values, prices) =>
  permutations(range(values.length)).map((order) => bruteTies(values, prices, order));
export const bruteWorst = (values, prices) => least(overOrders(values, prices));
export const bruteBest = (values, prices) => greatest(overOrders(values, prices));

export function bruteOptimum(values, items) {
  if (values.length === 0) return 0n;
  return greatest(range(items + 1).map((k) => values[0][k] + bruteOptimum(values.slice(1), items - k)));
}

export function bruteClass(value) {
  const m = value.length - 1;
  const pairs = range(m + 1).flatMap((i) => range(m + 1).map((j) => [i, j]));
  if (value.every((v, k) => v === value[1] * BigInt(k))) return "additive";
  if (value.every((v, k) => k < 2 || v - value[k - 1] <= value[k - 1] - value[k - 2])) return "submodular";
  if (pairs.every(([i, j]) => i >= j || value[i] * BigInt(j) >= value[j] * BigInt(i))) return "xos";
  if (pairs.every(([i, j]) => i + j > m || value[i] + value[j] >= value[i + j])) return "subadditive";
  return "general";
}
