import { type Checking, demand, type Model } from "./model.js";

/** A run that ends with `first` to `last` sold has at least the revenue of `first` and everyone's utility at `last`. */
export function* checkRevenue(model: Model, cuts: readonly number[], target: bigint): Checking {
  for (const [index, first] of [0, ...cuts].entries()) {
    const last = (cuts[index] ?? model.items + 1) - 1;
    demand(first <= last && last <= model.items, "the cuts do not rise within the supply");
    const bound = model.cost.at(first) + model.total((type) => model.respond(type, last).utility);
    demand(bound >= target, `runs that sell ${first} to ${last} items are not shown to have the claimed welfare`);
    yield;
  }
}
