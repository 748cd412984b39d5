import type { Productions } from "./binarise.js";
import { groupBy, intern, lookUp, type Lists } from "./lists.js";

/**
 * Binary productions, arranged for the planner. Those with the same parent and right child are one *pair*, since their
 * left children can be summed before the right child is known. Pairs are numbered in order of right child.
 */
export interface Pairs {
  /** The pairs with the right child `right` are numbered from `first[right]` up to `first[right + 1]`. */
  readonly first: Int32Array;
  readonly parent: Int32Array;
  readonly right: Int32Array;
  /** Each pair's productions, in order of left child. */
  readonly productions: Lists;
  /** Pairs with the same left children share a *left set*, so that the planner looks for those children once. */
  readonly leftSet: Int32Array;
  readonly leftsOfSet: Lists;
}

export function indexPairs(size: number, { parent, left, right }: Productions, binaries: Int32Array): Pairs {
  const sorted = [left, parent, right].reduce((numbers, key) => groupBy(size, numbers, key).items, binaries);
  const first = new Int32Array(size + 1);
  const bounds: number[] = [];
  for (let i = 0; i < sorted.length; i++) {
    const production = sorted[i];
    const previous = sorted[i - 1];
    if (i > 0 && right[production] === right[previous] && parent[production] === parent[previous]) continue;
    bounds.push(i);
    first[right[production] + 1]++;
  }
  for (let symbol = 0; symbol < size; symbol++) first[symbol + 1] += first[symbol];

  const lefts = lookUp(left, sorted);
  const setNumbers = new Map<string | number, number>();
  const sets = { first: [0], items: [] as number[] };
  const leftSet = Int32Array.from(bounds, (from, pair) => {
    const members = lefts.subarray(from, bounds[pair + 1]);
    const set = intern(setNumbers, members.length === 1 ? members[0] : members.join());
    if (set + 1 === sets.first.length) {
      for (const member of members) sets.items.push(member);
      sets.first.push(sets.items.length);
    }
    return set;
  });
  return {
    first,
    parent: Int32Array.from(bounds, (from) => parent[sorted[from]]),
    right: Int32Array.from(bounds, (from) => right[sorted[from]]),
    productions: { first: Int32Array.from([...bounds, sorted.length]), items: sorted },
    leftSet,
    leftsOfSet: { first: Int32Array.from(sets.first), items: Int32Array.from(sets.items) },
  };
}
