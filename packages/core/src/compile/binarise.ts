import type { GrammarSymbol, Rule } from "../rule.js";
import { intern } from "./lists.js";

/**
 * Rules cut down to one terminal, or to at most two symbols. Each array has an entry for each production, which is -1
 * where the production has no such part.
 */
export interface Productions {
  readonly parent: Int32Array;
  /** The first or only child. */
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly terminal: Int32Array;
  /** The index of the rule whose value it carries. A helper's production has none, and its value is `one`. */
  readonly rule: Int32Array;
}

/** A grammar whose symbols and terminals are numbers, and whose rules are productions. */
export interface BinaryGrammar {
  /** Each symbol's name. A helper has none. */
  readonly labels: readonly (string | undefined)[];
  /** Each terminal as first written. */
  readonly tokens: readonly string[];
  /** Terminals by their tokens in Unicode's composed form. */
  readonly terminals: ReadonlyMap<string, number>;
  readonly productions: Productions;
}

/** Productions whose every part is made by `make`. */
export const eachPart = (make: (part: keyof Productions) => Int32Array): Productions => ({
  parent: make("parent"),
  left: make("left"),
  right: make("right"),
  terminal: make("terminal"),
  rule: make("rule"),
});

/**
 * Cuts long rules in two, and does nothing else (Lange and Leiß 2009): derivations stay one to one with the user's.
 * A helper stands for a terminal or for the first few symbols of a rule, and all the rules that begin so share it.
 */
export function binarise(rules: readonly Rule[]): BinaryGrammar {
  const symbols = new Map<string | number, number>();
  const terminals = new Map<string, number>();
  const tokens: string[] = [];
  // Each symbol of a rule may need a production for its terminal, and one for the symbols up to it.
  const most = rules.reduce((sum, { rhs }) => sum + Math.max(1, 2 * rhs.length - 1), 0);
  const all = eachPart(() => new Int32Array(most));
  let count = 0;
  const add = (parent: number, left: number, right: number, terminal: number, rule: number) => {
    all.parent[count] = parent;
    all.left[count] = left;
    all.right[count] = right;
    all.terminal[count] = terminal;
    all.rule[count++] = rule;
  };

  const terminalOf = (token: string) => {
    const terminal = terminals.get(token) ?? intern(terminals, token.normalize());
    tokens[terminal] ??= token;
    return terminal;
  };
  const helper = (key: number, left: number, right: number, terminal: number) => {
    if (!symbols.has(key)) add(intern(symbols, key), left, right, terminal, -1);
    return symbols.get(key)!;
  };
  const symbolOf = (symbol: GrammarSymbol) => {
    if (typeof symbol === "string") return intern(symbols, symbol);
    const terminal = terminalOf(symbol.terminal);
    return helper(-1 - terminal, -1, -1, terminal);
  };

  const parents = rules.map(({ lhs }) => intern(symbols, lhs));
  rules.forEach(({ index, rhs }, i) => {
    const first = rhs[0];
    if (rhs.length === 1 && typeof first !== "string")
      return add(parents[i], -1, -1, terminalOf(first.terminal), index);
    let left = rhs.length > 0 ? symbolOf(first) : -1;
    for (let next = 1; next < rhs.length - 1; next++) {
      const right = symbolOf(rhs[next]);
      left = helper(left * 2 ** 26 + right, left, right, -1);
    }
    add(parents[i], left, rhs.length > 1 ? symbolOf(rhs[rhs.length - 1]) : -1, -1, index);
  });
  const labels = Array.from(symbols.keys(), (key) => (typeof key === "string" ? key : undefined));
  return { labels, tokens, terminals, productions: eachPart((part) => all[part].subarray(0, count)) };
}
