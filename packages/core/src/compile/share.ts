import { eachPart, type BinaryGrammar, type Productions } from "./binarise.js";
import { concatenate, numbersWhere } from "./lists.js";

/** Sharing saves work at each split and adds some in each cell. So it pays on long inputs, which go with small grammars. */
const MOST_PRODUCTIONS = 200;

/**
 * Where several parents have the same two children, and both can be long, the sum over splits is the same for all of
 * them. This gives it to a helper, from which each parent then takes one step. A production is left alone if its parent
 * has another with the same right child, since the kernel already sums over those before it goes through the splits.
 */
export function shareSplits(grammar: BinaryGrammar): BinaryGrammar {
  const { productions } = grammar;
  const { parent, left, right } = productions;
  const binaries = numbersWhere(parent.length, (production) => right[production] >= 0);
  if (binaries.length > MOST_PRODUCTIONS) return grammar;
  const phrases = new Set(binaries.map((production) => parent[production]));
  const isAlone = (one: number) =>
    binaries.every((other) => other === one || parent[other] !== parent[one] || right[other] !== right[one]);

  const byChildren = new Map<string, number[]>();
  for (const production of binaries)
    if (phrases.has(left[production]) && phrases.has(right[production]) && isAlone(production)) {
      const key = `${left[production]} ${right[production]}`;
      byChildren.set(key, [...(byChildren.get(key) ?? []), production]);
    }

  const labels = [...grammar.labels];
  const helpers: Record<keyof Productions, number>[] = [];
  for (const sharers of byChildren.values()) {
    if (sharers.length < 2) continue;
    const helper = labels.push(undefined) - 1;
    helpers.push({ parent: helper, left: left[sharers[0]], right: right[sharers[0]], terminal: -1, rule: -1 });
    for (const production of sharers) [left[production], right[production]] = [helper, -1];
  }
  const all = eachPart((part) => concatenate([productions[part], helpers.map((helper) => helper[part])]));
  return { ...grammar, labels, productions: all };
}
