// Unit-demand buyers straight from the definition. A level is [value, count], and levels rise.

export const crowd = (items, levels) => ({
  items,
  buyers: levels.map(([unitDemand, count]) => ({ unitDemand, count })),
});

/** The least welfare over every order, when a buyer of level t buys while fewer than `cheaper[t]` are sold. */
export function bruteWorst(levels, cheaper) {
  const known = new Map();
  const from = (left, sold) => {
    if (!known.has(`${left}`)) {
      const runs = left.flatMap((count, t) =>
        count > 0 && sold < cheaper[t] ? levels[t][0] + from(left.with(t, count - 1), sold + 1) : [],
      );
      known.set(`${left}`, runs.length > 0 ? Math.min(...runs) : 0);
    }
    return known.get(`${left}`);
  };
  return from(
    levels.map(([, count]) => count),
    0,
  );
}

export function risingLists(length, most, least = 0) {
  if (length === 0) return [[]];
  return Array.from({ length: most - least + 1 }, (_, more) => least + more).flatMap((first) =>
    risingLists(length - 1, most, first).map((rest) => [first, ...rest]),
  );
}

export const bruteBest = (levels, items) =>
  Math.max(...risingLists(levels.length, items).map((cheaper) => bruteWorst(levels, cheaper)));
