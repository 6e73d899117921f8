import type { Span } from "./model";

/** The first index below `count` that passes a test which, once passed, is passed by all later ones. */
export function firstPassing(count: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Stretches of time, which may overlap, ordered so that those in view are found without a look at the rest. */
export class Lane<Item extends Span> {
  readonly items: Item[];
  /** The latest end up to each item. */
  private readonly reach: number[];

  constructor(items: Item[]) {
    this.items = items.sort((one, other) => one.from - other.from);
    let latest = -Infinity;
    this.reach = items.map(({ to }) => (latest = Math.max(latest, to)));
  }

  within({ from, to }: Span): Item[] {
    const { items, reach } = this;
    const first = firstPassing(items.length, (index) => (reach[index] ?? 0) >= from);
    const last = firstPassing(items.length, (index) => (items[index]?.from ?? 0) > to);
    return items.slice(first, last).filter((item) => item.to >= from);
  }

  /** The item nearest to `time`, if any is within `slack`. */
  nearest(time: number, slack = Infinity): Item | undefined {
    const distance = (item: Item) => Math.max(0, item.from - time, time - item.to);
    let best: Item | undefined;
    for (const item of this.within({ from: time - slack, to: time + slack })) {
      if (!best || distance(item) <= distance(best)) best = item;
    }
    return best;
  }
}
