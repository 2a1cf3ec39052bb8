/** Who may come next, and the stage that follows. */
export interface Arrival {
  readonly group: number;
  readonly next: number;
}

/** Stage 0 is the end, and each stage leads only to earlier ones. The adversary picks among `starts`. */
export interface Arrivals {
  readonly stages: readonly (readonly Arrival[])[];
  readonly starts: readonly number[];
}

/** The adversary picks each buyer in turn: a stage is how many of each group are left. */
export function adaptiveArrivals(counts: readonly number[]): Arrivals {
  const strides = [1];
  for (const [group, count] of counts.entries()) strides.push(strides[group] * (count + 1));
  const stages = Array.from({ length: strides[counts.length] }, (_, stage) =>
    counts.flatMap((_, group) =>
      stage % strides[group + 1] >= strides[group] ? { group, next: stage - strides[group] } : [],
    ),
  );
  return { stages, starts: [stages.length - 1] };
}

/** The adversary fixes the order before anything is drawn: a stage is the rest of an order. */
export function fixedArrivals(counts: readonly number[]): Arrivals {
  const [stages, starts]: [Arrival[][], number[]] = [[[]], []];
  const extend = (next: number, left: readonly number[]): void => {
    if (left.every((count) => count === 0)) starts.push(next);
    for (const [group, count] of left.entries())
      if (count > 0) extend(stages.push([{ group, next }]) - 1, left.with(group, count - 1));
  };
  extend(0, counts);
  return { stages, starts };
}
