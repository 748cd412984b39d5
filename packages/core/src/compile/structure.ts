import { derivable } from "../derivable.js";
import { ancestorOf, type Grammar } from "../grammar.js";
import { isHelperSymbol, type Rule } from "../rule.js";
import { binarise, eachPart, type BinaryGrammar, type Productions } from "./binarise.js";
import { findCorners, type Corners } from "./corners.js";
import { groupBy, keepWhere, lookUp, numbersWhere, type Lists } from "./lists.js";
import { shareSplits } from "./share.js";
import { findCycles, findSteps, stepOrder, type Cycle, type Step } from "./steps.js";

/**
 * A grammar compiled for the kernel, without weights or a start symbol. Every production can be completed, and the
 * symbols are numbered so that a step leads to a higher number unless it stays within a cycle.
 */
export interface Structure extends BinaryGrammar, Corners {
  /** The number of symbols. */
  readonly size: number;
  /** Symbols from this number on are helpers that are only ever left children: finding one sets off nothing more. */
  readonly active: number;
  /** The user's symbols by name, in the grammar's order. */
  readonly symbols: ReadonlyMap<string, number>;
  /** For each symbol, 1 if it is a constituent to the user: it has a label, and is not a helper of EBNF. */
  readonly labelled: Uint8Array;
  readonly nullable: Uint8Array;
  /** The productions that can derive the empty string. */
  readonly emptyProductions: Int32Array;
  /** Each terminal's productions. */
  readonly lexicon: Lists;
  /** Each symbol's productions, but for those in the lexicon. */
  readonly expansions: Lists;
  /** The production that carries each rule's value, or -1 if the rule takes part in no derivation. */
  readonly productionOf: Int32Array;
  readonly steps: readonly Step[];
  readonly cycles: readonly Cycle[];
  /** Each symbol's cycle, or -1. */
  readonly cycleOf: Int32Array;
}

/** Whether a symbol only ever reads a token. */
export const isTag = ({ expansions }: Structure, symbol: number): boolean =>
  expansions.first[symbol] === expansions.first[symbol + 1];

const KEPT_PER_GRAMMAR = 4;
const compiled = new WeakMap<Grammar, Map<string, Structure>>();

/**
 * The structure of a grammar less the rules in `dropped`: those whose value is `zero`. Without them, an item that is
 * present has a derivation that counts.
 */
export function structureOf(grammar: Grammar, dropped: readonly number[]): Structure {
  const ancestor = ancestorOf(grammar);
  const kept = compiled.get(ancestor) ?? new Map<string, Structure>();
  compiled.set(ancestor, kept);
  const key = dropped.join();
  let structure = kept.get(key);
  if (!structure) {
    const isDropped = new Set(dropped);
    structure = compile(
      dropped.length > 0 ? grammar.rules.filter((rule) => !isDropped.has(rule.index)) : grammar.rules,
    );
    if (kept.size === KEPT_PER_GRAMMAR) kept.clear();
    kept.set(key, structure);
  }
  return structure;
}

function compile(rules: readonly Rule[]): Structure {
  const binary = shareSplits(binarise(rules));
  const size = binary.labels.length;
  const all = binary.productions;
  const productive = derivable(size, all.parent, childrenOf(all));
  const wasNullable = findNullable(size, all);
  const usable = numbersWhere(all.parent.length, (production) => hasOnly(productive, all, production));

  const unordered = eachPart((part) => lookUp(all[part], usable));
  const groups = orderSymbols(binary.labels, unordered, findSteps(unordered, wasNullable));
  const order = groups.all.flat();
  const renumbered = new Int32Array(size);
  order.forEach((old, symbol) => (renumbered[old] = symbol));
  const productions = renumber(unordered, renumbered);
  const nullable = Uint8Array.from(order, (old) => Number(wasNullable[old] > 0));
  const steps = findSteps(productions, nullable);

  const symbols = new Map<string, number>();
  binary.labels.forEach((label, old) => label !== undefined && symbols.set(label, renumbered[old]));
  const productionOf = new Int32Array((rules.at(-1)?.index ?? -1) + 1).fill(-1);
  productions.rule.forEach((rule, production) => rule >= 0 && (productionOf[rule] = production));
  const phrasal = numbersWhere(usable.length, (production) => productions.terminal[production] < 0);
  return {
    size,
    active: groups.active,
    // If the spread came first, V8 would give each grammar's structure a class of its own, and compile its readers again.
    ...binary,
    labels: order.map((old) => binary.labels[old]),
    symbols,
    labelled: Uint8Array.from(order, (old) =>
      Number(binary.labels[old] !== undefined && !isHelperSymbol(binary.labels[old])),
    ),
    productions,
    nullable,
    emptyProductions: keepWhere(phrasal, (production) => hasOnly(nullable, productions, production)),
    lexicon: groupBy(binary.tokens.length, numbersWhere(usable.length), productions.terminal),
    expansions: groupBy(size, phrasal, productions.parent),
    productionOf,
    steps,
    ...findCycles(
      steps,
      groups.all.map((group) => group.length),
    ),
    ...findCorners(size, groups.active, productions, nullable),
  };
}

/** The productions' children, in the form that `derivable` takes. */
export const childrenOf =
  ({ left, right }: Productions) =>
  (visit: (child: number, production: number) => void) => {
    for (const children of [left, right])
      for (let production = 0; production < children.length; production++)
        if (children[production] >= 0) visit(children[production], production);
  };

function findNullable(size: number, productions: Productions): Int32Array {
  const { parent, left, terminal } = productions;
  const empty = numbersWhere(parent.length, (production) => left[production] < 0 && terminal[production] < 0);
  if (empty.length === 0) return new Int32Array(size);
  const wordless = parent.map((symbol, production) => (terminal[production] < 0 ? symbol : -1));
  return derivable(size, wordless, childrenOf(productions));
}

/** Whether all of a production's children are marked. */
const hasOnly = (marked: ArrayLike<number>, { left, right }: Productions, production: number) =>
  (left[production] < 0 || marked[left[production]] > 0) && (right[production] < 0 || marked[right[production]] > 0);

/** The same productions, with new numbers for their symbols. */
const renumber = (productions: Productions, numbers: Int32Array): Productions => ({
  ...productions,
  parent: lookUp(numbers, productions.parent),
  left: lookUp(numbers, productions.left),
  right: lookUp(numbers, productions.right),
});

/** The symbols in groups, in step order: first the children of steps, then the other active symbols, then the rest. */
function orderSymbols(labels: BinaryGrammar["labels"], { right }: Productions, steps: readonly Step[]) {
  const [STEP_CHILD, ACTIVE, INACTIVE] = [0, 1, 2];
  const rank = Uint8Array.from(labels, (label) => (label === undefined ? INACTIVE : ACTIVE));
  for (const child of right) if (child >= 0) rank[child] = ACTIVE;
  for (const { child } of steps) rank[child] = STEP_CHILD;
  return {
    all: stepOrder(labels.length, steps).sort((a, b) => rank[a[0]] - rank[b[0]]),
    active: rank.filter((place) => place !== INACTIVE).length,
  };
}
