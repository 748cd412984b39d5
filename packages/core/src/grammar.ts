import { characterClass, hasCharacterClass, isCharacterClass } from "./character-class.js";
import { InputError } from "./errors.js";
import { roundingError } from "./rounding.js";
import { formatRule, type GrammarSymbol, type Rule, type RuleInit } from "./rule.js";

/** What a {@link Grammar} has besides its rules. */
export interface GrammarOptions {
  /** Default: the first rule's left side. */
  readonly start?: string;
  /** Notes that travel with the grammar, such as how it was estimated. The parser does not read them. */
  readonly metadata?: Readonly<Record<string, string>>;
}

/** Each grammar made by `reweight` or `withStart`, to the first grammar that had the same symbols in its rules. */
const ancestors = new WeakMap<Grammar, Grammar>();

/** Grammars with one ancestor differ only in weights and start symbol, so they share a compiled structure. */
export const ancestorOf = (grammar: Grammar): Grammar => ancestors.get(grammar) ?? grammar;

/** A weighted context-free grammar of any shape. It is immutable. */
export class Grammar {
  /** The rules, in the order given. */
  readonly rules: readonly Rule[];
  /** The start symbol. */
  readonly start: string;
  /** Whether any rule was given a weight. */
  readonly weighted: boolean;
  /** Notes that travel with the grammar, such as how it was estimated. */
  readonly metadata: Readonly<Record<string, string>>;

  /** Checks the rules and numbers them from 0. A rule that is not well formed is an {@link InputError}. */
  constructor(rules: Iterable<RuleInit>, { start, metadata = {} }: GrammarOptions = {}) {
    const given = [...rules];
    this.rules = Object.freeze(given.map(checkedRule));
    this.start = start ?? this.rules[0]?.lhs;
    if (typeof this.start !== "string") throw new InputError("a grammar needs a rule, or the name of a start symbol");
    this.weighted = given.some((rule) => rule.weight !== undefined);
    this.metadata = Object.freeze({ ...metadata });
  }

  /** The same rules with other weights, given by rule index or by a function. It is not compiled again. */
  reweight(weights: ArrayLike<number> | ((rule: Rule) => number)): Grammar {
    if (typeof weights !== "function" && weights.length !== this.rules.length)
      throw new InputError(`got ${weights.length} weights for ${this.rules.length} rules`);
    const rules = this.rules.map((rule) => {
      const weight = typeof weights === "function" ? weights(rule) : weights[rule.index];
      return { lhs: rule.lhs, rhs: rule.rhs, line: rule.line, weight: weight ?? NaN };
    });
    return descendant(this, rules, this.start);
  }

  /** The same rules with another start symbol. It is not compiled again. */
  withStart(start: string): Grammar {
    return descendant(
      this,
      this.weighted ? this.rules : this.rules.map((rule) => ({ ...rule, weight: undefined })),
      start,
    );
  }
}

function descendant(parent: Grammar, rules: readonly RuleInit[], start: string): Grammar {
  const grammar = new Grammar(rules, { start, metadata: parent.metadata });
  ancestors.set(grammar, ancestorOf(parent));
  return grammar;
}

const isSymbol = (symbol: GrammarSymbol) => typeof symbol === "string" || typeof symbol?.terminal === "string";

/** The right side with its character class checked, and with the class's ranges sorted and merged. */
function withCheckedClass(given: RuleInit): GrammarSymbol[] {
  if (given.rhs.filter(isCharacterClass).length > 1)
    throw new InputError(`${formatRule(given)} has several character classes; give each a rule of its own`, given);
  return given.rhs.map((symbol) => (isCharacterClass(symbol) ? characterClass(symbol.ranges) : symbol));
}

/** `{ ...rule, weight }` brings along the old weight's text. A quotient of numbers past a double's range is trusted. */
function isStale(weightText: string, weight: number): boolean {
  const [top, bottom = 1] = weightText.split("/").map(Number);
  const judged = [top, bottom].every((part) => Math.abs(part) > 1e-300 && Number.isFinite(part));
  return judged && !(Math.abs(top / bottom / weight - 1) < roundingError(1, 1));
}

function checkedRule(given: RuleInit, index: number): Rule {
  let isValid = typeof given?.lhs === "string" && Array.isArray(given.rhs);
  // On a frozen array, an index is several times faster than `every`.
  for (let i = 0; isValid && i < given.rhs.length; i++) isValid = isSymbol(given.rhs[i]);
  if (!isValid)
    throw new InputError(`rule ${index} needs a name as its lhs, and an array of names and { terminal } as its rhs`);
  const { lhs, weight = 1, weightText, line } = given;
  if (typeof weight !== "number" || Number.isNaN(weight))
    throw new InputError(`the weight of ${formatRule(given)} is not a number`, { line });
  const symbols = hasCharacterClass(given.rhs) ? withCheckedClass(given) : given.rhs;
  const rhs = Object.isFrozen(symbols) ? symbols : Object.freeze([...symbols]);
  // A rule that is already complete and frozen is shared, which saves much of the time to read a large grammar.
  const isComplete = (given as Rule).index === index && given.weight === weight && given.rhs === rhs && !weightText;
  if (isComplete && Object.isFrozen(given)) return given as Rule;
  const rule: { -readonly [K in keyof Rule]: Rule[K] } = { index, lhs, rhs, weight };
  if (line !== undefined) rule.line = line;
  if (weightText !== undefined && !isStale(weightText, weight)) rule.weightText = weightText;
  return Object.freeze(rule);
}
