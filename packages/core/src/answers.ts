import type { Arc } from "./input.js";
import type { Rule } from "./rule.js";
import type { Semiring } from "./semiring.js";

/** The complete CYK table of one input, in the grammar's own symbols. It stays valid after later parses. */
export interface Chart<T> {
  /** The number of tokens, or a lattice's last position. */
  readonly length: number;
  /** The start symbol's value over the whole input. */
  readonly value: T;
  /** The value of `label` over the tokens from `start` up to `end`; `zero` when absent. The span may be empty. */
  get(label: string, start: number, end: number): T;
  /** Every nonterminal that has a derivation over the span, with its value, in the grammar's order. */
  cell(start: number, end: number): Map<string, T>;
  /** How each entry was built. */
  readonly graph: Hypergraph<T>;
}

/**
 * The derivations in a chart, for passes that work from the top down. Nodes are numbers. A node is a constituent, or
 * has no label and packs several neighbouring children of a long rule. A derivation picks an edge of a node and then
 * a derivation of each child; its edges' rules, in pre-order, are those that {@link treeFromRules} takes.
 * Where the grammar has cycles so has the graph, among nodes of one span. It stays valid after later parses.
 */
export interface Hypergraph<T> {
  /** A node without a label, with one edge for each final position that a parse reaches: none if there is no parse. */
  readonly root: number;
  /** The node of a constituent, if it has a derivation. */
  find(label: string, start: number, end: number): number | undefined;
  /** A node's nonterminal, or `undefined` if the node is no constituent of the user's grammar. */
  label(node: number): string | undefined;
  /** The position before a node's first token. */
  start(node: number): number;
  /** The position after a node's last token. */
  end(node: number): number;
  /** The sum over the node's derivations. */
  value(node: number): T;
  /**
   * Every way to build the node, in the same order on every run. They are worked out at each call. `keep` is asked
   * about each one's `total` in turn, and those that it turns down are not built.
   */
  edges(node: number, keep?: (total: T) => boolean): Edge<T>[];
}

/** One way to build a node of a {@link Hypergraph}. */
export interface Edge<T> {
  /** Present just when the node has a label. */
  readonly rule: Rule | undefined;
  /** The token that the edge reads. Each token of a derivation is read by one edge, which has no children. */
  readonly arc: Arc<T> | undefined;
  /** At most two nodes, left to right. */
  readonly children: readonly number[];
  /** The edge's own factor: the product of its span's, rule's, arc's and final position's values. */
  readonly value: T;
  /** `value` times the children's values. These sum to the node's value. */
  readonly total: T;
}

/** A constituent that some parse uses. `inside ⊗ outside` sums the parses, each as often as it has the constituent. */
export interface OutsideItem<T> {
  /** Its nonterminal. */
  readonly label: string;
  /** The position before its first token. */
  readonly start: number;
  /** The position after its last token. */
  readonly end: number;
  /** The sum over the derivations of the constituent. */
  readonly inside: T;
  /** The sum over all that a parse can have around the constituent. */
  readonly outside: T;
}

/** The outside values of one input (Goodman 1999). They stay valid after later parses. */
export interface Outside<T> {
  /** The start symbol's value over the whole input. */
  readonly value: T;
  /** The sum over all that a parse can have around the constituent; `zero` if no parse uses it. */
  get(label: string, start: number, end: number): T;
  /**
   * Every constituent that some parse uses, empty ones too, by start and then by end. `items(convert)` is
   * `items().map(convert)` in less time and memory, but it may call `convert` in any order.
   */
  items<R = OutsideItem<T>>(convert?: (item: OutsideItem<T>) => R): R[];
  /** The sum over the parses, each as often as it uses the rule with this index. */
  rule(index: number): T;
  /** The indexes of the rules that some parse uses, in order. */
  usedRules(): number[];
  /**
   * Each rule at each span where some parse uses it, by start and then by end. This takes longer than the parse, so pass
   * `wanted` if only some rules matter.
   */
  ruleSpans(wanted?: (rule: Rule) => boolean): RuleSpan<T>[];
  /** Adds each rule's expected count, `rule(index)` over `value`, to `counts[index]`. It needs `logInside`. */
  addExpectedCounts(counts: Float64Array): void;
}

/** A rule at one span. */
export interface RuleSpan<T> {
  /** The rule's index. */
  readonly index: number;
  /** Where its left side begins. */
  readonly start: number;
  /** Where its left side ends. */
  readonly end: number;
  /** The sum over the parses, each as often as it uses the rule there. */
  readonly total: T;
}

/** A parse that grows and shrinks at its right end, a token at a time. */
export interface IncrementalParser<T> {
  /** That of the parser that it came from. */
  readonly semiring: Semiring<T>;
  /** The tokens so far. */
  readonly tokens: readonly string[];
  /** Adds a token at the right end. */
  push(token: string): void;
  /** Takes back the last token, and returns it. */
  pop(): string | undefined;
  /** The value of the tokens so far as a whole sentence. */
  value(): T;
  /** The sum over all sentences that begin with the tokens so far. */
  prefix(): T;
  /** Each token that can come next, with what `prefix()` would be after it. */
  next(): Map<string, T>;
  /** A second parse of the same tokens, which goes its own way from here. The two share the work done so far. */
  fork(): IncrementalParser<T>;
  /** Hands the working memory that this parse shares with its forks back to the parser. They stay usable. */
  release(): void;
}
