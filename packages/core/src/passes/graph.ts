import type { Edge, Hypergraph } from "../answers.js";
import { listOf } from "../compile/lists.js";
import { vocabularyOf } from "../compile/lookahead.js";
import { checkSpan, type Arc } from "../input.js";
import { ItemKeys } from "../kernel/item-key.js";
import type { Question, Result } from "../kernel/question.js";
import type { Weights } from "../kernel/weights.js";
import { skippedIn } from "./skipped.js";

/** A finished parse that kept its items. */
export interface Parsed<T> {
  readonly weights: Weights<T>;
  readonly question: Question;
  readonly result: Result<T>;
}

/**
 * Is told one way to build an item. `own` is the product of the span's, the production's and the arc's values, and
 * `total` is that times the children's. `split` is -1 unless the production has two children.
 */
type WayVisitor<T> = (production: number, split: number, arc: Arc<T> | undefined, own: T, total: T) => void;

/** Reads the items of a parse, and works out how each was built. Its values are precise ones. */
export function derivationsOf<T>({ weights, question, result }: Parsed<T>) {
  const { productions, expansions, lexicon, nullable } = weights.structure;
  const { plus, times } = weights.semiring;
  const items = result.plan.items!;
  const vocabulary = vocabularyOf(result.plan.tables);
  const { all, firstInto } = question.arcs;
  const keys = new ItemKeys(question.arcs.length);
  const skipped = skippedIn(result.plan, question.arcs.length + 1);
  const restored = new Map<number, { value: T } | undefined>();

  /** An item's value, boxed since `undefined` can be a value; or nothing if it is not there. */
  function find(symbol: number, start: number, end: number): { value: T } | undefined {
    if (start === end) return nullable[symbol] ? { value: weights.empty[symbol] } : undefined;
    if (skipped?.has(symbol, start)) return restore(symbol, start, end);
    const item = items.find(symbol, start, end);
    return item < 0 ? undefined : { value: result.inside(item, start, end) };
  }

  /** Sums the ways to build a skipped item. The chain of skipped items below it can be too long for recursion. */
  function restore(top: number, topStart: number, end: number): { value: T } | undefined {
    const keyOf = (symbol: number, start: number) => keys.of(symbol, start, end);
    const pending = [[top, topStart]];
    while (!restored.has(keyOf(top, topStart))) {
      const [symbol, start] = pending[pending.length - 1];
      const waiting = pending.length;
      for (const production of listOf(expansions, symbol))
        for (const split of skipped!.splitsOf(production, start))
          if (split < end && !restored.has(keyOf(productions.right[production], split)))
            pending.push([productions.right[production], split]);
      if (pending.length > waiting) continue;
      let sum: { value: T } | undefined;
      forEachWay(symbol, start, end, (_production, _split, _arc, _own, total) => {
        sum = { value: sum ? plus(sum.value, total) : total };
      });
      restored.set(keyOf(symbol, start), sum);
      pending.pop();
    }
    return restored.get(keyOf(top, topStart));
  }

  function forEachWay(
    parent: number,
    start: number,
    end: number,
    visit: WayVisitor<T>,
    chosen = listOf(expansions, parent),
  ): void {
    const span = start < end ? question.spans?.at(parent, start, end) : undefined;
    const ownValue = (production: number) =>
      span ? times(span.value as T, weights.of(production)) : weights.of(production);

    for (let i = firstInto[end]; i < firstInto[end + 1]; i++) {
      const arc = all[i];
      for (const terminal of arc.start === start ? vocabulary.word(arc.token).terminals : [])
        for (const production of listOf(lexicon, terminal)) {
          if (productions.parent[production] !== parent) continue;
          const value = arc.value === undefined ? ownValue(production) : times(ownValue(production), arc.value as T);
          visit(production, -1, arc as Arc<T>, value, value);
        }
    }

    let production = -1;
    const join = (split: number, right: T) => {
      const left = find(productions.left[production], start, split);
      if (!left) return;
      const own = ownValue(production);
      visit(production, split, undefined, own, times(own, times(left.value, right)));
    };
    const joinItem = (split: number, item: number) => {
      if (!skipped?.has(productions.right[production], split)) join(split, result.inside(item, split, end));
    };
    for (let i = 0; i < chosen.length; i++) {
      production = chosen[i];
      const left = productions.left[production];
      const right = productions.right[production];
      if (right >= 0) {
        if (skipped)
          for (const split of skipped.splitsOf(production, start)) {
            const child = split < end ? restore(right, split, end) : undefined;
            if (child) join(split, child.value);
          }
        // Most left children of a long rule are found nowhere at this start, and that is known without trying each split.
        const lastSplit = items.lastEnd(left, start) || (nullable[left] ? start : -1);
        if (lastSplit >= 0 && start < end)
          items.forEachOf(right, end, nullable[left] ? start : start + 1, lastSplit, joinItem);
        if (lastSplit >= 0 && nullable[right]) join(end, weights.empty[right]);
      } else if (left >= 0 || start === end) {
        const child = left >= 0 ? find(left, start, end) : undefined;
        const own = ownValue(production);
        if (left < 0 || child) visit(production, -1, undefined, own, child ? times(own, child.value) : own);
      }
    }
  }

  return { find, forEachWay };
}

const ROOT = -1;

/** The derivations behind a parse. An item's node is its number in {@link ItemKeys}. */
export function graphOf<T>(parsed: Parsed<T>): Hypergraph<T> {
  const { weights, question, result } = parsed;
  const { structure, grammar, goal } = weights;
  const { productions, labels } = structure;
  const { one, times, round } = weights.semiring;
  const { find, forEachWay } = derivationsOf(parsed);
  const { length } = question.arcs;
  const keys = new ItemKeys(length);

  function nodeOf(symbol: number, start: number, end: number): number {
    const inner = question.spans?.innerSpan(symbol, start, end);
    return inner ? nodeOf(symbol, inner.start, inner.end) : keys.of(symbol, start, end);
  }
  const startOf = (node: number) => (node === ROOT ? 0 : keys.start(node));
  const endOf = (node: number) => (node === ROOT ? length : keys.end(node));

  function rootEdges(): Edge<T>[] {
    return result.plan.endings.flatMap(({ position, value = one }) => {
      const inside = find(goal, 0, position);
      const children = [nodeOf(goal, 0, position)];
      return inside
        ? {
            rule: undefined,
            arc: undefined,
            children,
            value: value as T,
            total: round(times(inside.value, value as T)),
          }
        : [];
    });
  }

  function itemEdges(parent: number, start: number, end: number, keep: (total: T) => boolean): Edge<T>[] {
    const edges: Edge<T>[] = [];
    forEachWay(parent, start, end, (production, split, arc, own, precise) => {
      const total = round(precise);
      if (!keep(total)) return;
      const left = productions.left[production];
      const right = productions.right[production];
      const rule = productions.rule[production];
      const children =
        left < 0
          ? []
          : right < 0
            ? [nodeOf(left, start, end)]
            : [nodeOf(left, start, split), nodeOf(right, split, end)];
      edges.push({ rule: rule < 0 ? undefined : grammar.rules[rule], arc, children, value: round(own), total });
    });
    return edges;
  }

  return {
    root: ROOT,
    find(label, start, end) {
      checkSpan(start, end, length);
      const symbol = structure.symbols.get(label);
      return symbol !== undefined && find(symbol, start, end) ? nodeOf(symbol, start, end) : undefined;
    },
    label: (node) => (node === ROOT ? undefined : labels[keys.symbol(node)]),
    start: startOf,
    end: endOf,
    value: (node) => round(node === ROOT ? result.value : find(keys.symbol(node), startOf(node), endOf(node))!.value),
    edges: (node, keep = () => true) =>
      node === ROOT
        ? rootEdges().filter(({ total }) => keep(total))
        : itemEdges(keys.symbol(node), startOf(node), endOf(node), keep),
  };
}
