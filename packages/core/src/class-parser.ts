/*
 * Character classes, in a layer over the parser, which knows only of plain terminals.
 *
 * A class can hold a million characters, but an input uses few. So a rule with a class is replaced by a plain copy for
 * each character of a small alphabet that covers the input. Semirings and graphs see the copy, which has the rule's
 * index and the real token, so every tree shows that token. One more copy stands for the rest of the class. It reads no
 * token, but it counts in totals and prefix weights.
 */
import type { Hypergraph, IncrementalParser, Outside } from "./answers.js";
import {
  characterClass,
  hasCharacterClass,
  isCharacterClass,
  matchesToken,
  ruleMultiplicity,
} from "./character-class.js";
import { ancestorOf, Grammar } from "./grammar.js";
import type { Input } from "./input.js";
import { createParser as createPlainParser, type Parser, type ParserOptions } from "./parser.js";
import { type CodePointRange, type GrammarSymbol, type Rule } from "./rule.js";
import { defineSemiring, resolveSemiring, weightReaders, withValues } from "./resolve.js";
import type { Semiring } from "./semiring.js";

/** Begins the terminal for the rest of a class. It is a noncharacter, which Unicode keeps out of text. */
const REST = "\uFDD1";
const ASCII = Array.from({ length: 128 }, (_, point) => String.fromCodePoint(point));

const isPlain = new WeakMap<Grammar, boolean>();

/** Makes a parser. The grammar is compiled once, however many parsers are made from it or from its re-weightings. */
export function createParser<T>(grammar: Grammar, semiring: Semiring<T>, options: ParserOptions = {}): Parser<T> {
  if (!Array.isArray(grammar?.rules)) return createPlainParser(grammar, semiring, options);
  const ancestor = ancestorOf(grammar);
  if (!isPlain.has(ancestor)) isPlain.set(ancestor, !grammar.rules.some(({ rhs }) => hasCharacterClass(rhs)));
  return (isPlain.get(ancestor) ? createPlainParser : createClassParser)(grammar, semiring, options);
}

/** A rule of the plain grammar, as the user sees it, and how many characters it stands for. */
interface Copy {
  readonly rule: Rule;
  readonly times: number;
}

/** A parser of the plain grammar for one alphabet. `copies` are by the index of that grammar's rules. */
interface Expansion<T> {
  readonly alphabet: ReadonlySet<string>;
  readonly copies: readonly Copy[];
  readonly parser: Parser<T>;
}

function createClassParser<T>(grammar: Grammar, semiring: Semiring<T>, options: ParserOptions): Parser<T> {
  const members = resolveSemiring(semiring);
  const classes = grammar.rules.flatMap(({ rhs }) => rhs.filter(isCharacterClass));
  const words = grammar.rules.flatMap(({ rhs }) => rhs.flatMap((s) => (typeof s === "string" ? [] : s.terminal)));
  const isInClass = (token: string) => typeof token === "string" && classes.some((one) => matchesToken(one, token));

  const copyOf = new WeakMap<Rule, Copy>();
  const overCopies = defineSemiring({
    ...members,
    ...weightReaders(semiring),
    fromRule: (plain) => multiple(members, members.fromRule(copyOf.get(plain)!.rule), copyOf.get(plain)!.times),
  });

  function expand(tokens: readonly string[]): Expansion<T> {
    const spellings = new Map([...ASCII, ...words, ...tokens].filter(isInClass).map((one) => [one.normalize(), one]));
    const characters = [...spellings].map(([composed, token]) => (isInClass(composed) ? composed : token));
    const copies = grammar.rules.flatMap((rule) => copiesOf(rule, characters));
    const hidden = (symbol: GrammarSymbol) =>
      isCharacterClass(symbol) ? { terminal: REST + symbol.terminal } : symbol;
    const plain = new Grammar(
      copies.map(({ rule }) => ({ ...rule, rhs: rule.rhs.map(hidden) })),
      { start: grammar.start },
    );
    for (const rule of plain.rules) copyOf.set(rule, copies[rule.index]);
    return { alphabet: new Set(spellings.keys()), copies, parser: createPlainParser(plain, overCopies, options) };
  }

  const covers = ({ alphabet }: Expansion<T>, token: string) => !isInClass(token) || alphabet.has(token.normalize());
  const base = expand([]);
  let latest = base;

  function expansionFor(input: Input<T>): Expansion<T> {
    // What is neither tokens nor a lattice goes on to the parser, which says so.
    const arcs = Object(input).arcs;
    const tokens = [...new Set<string>(Array.isArray(arcs) ? arcs.map((arc) => arc.token) : Array.from(Object(input)))];
    if (!tokens.every((token) => covers(latest, token))) latest = expand(tokens);
    return latest;
  }

  const withCopies = (graph: Hypergraph<T>): Hypergraph<T> => ({
    ...graph,
    edges: (node, keep) =>
      graph.edges(node, keep).map((edge) => ({ ...edge, rule: edge.rule && copyOf.get(edge.rule)!.rule })),
  });

  const incremental = (expansion: Expansion<T>, state: IncrementalParser<T>): IncrementalParser<T> => ({
    semiring,
    get tokens() {
      return state.tokens;
    },
    push(token) {
      if (!covers(expansion, token)) {
        const { tokens } = state;
        expansion = expand([...expansion.alphabet, token]);
        state = expansion.parser.incremental();
        for (const earlier of tokens) state.push(earlier);
      }
      state.push(token);
    },
    pop: () => state.pop(),
    value: () => state.value(),
    prefix: () => state.prefix(),
    next: () => new Map([...state.next()].map(([token, value]) => [token.replace(REST + "[", "["), value])),
    fork: () => incremental(expansion, state.fork()),
    release: () => state.release(),
  });

  return {
    grammar,
    semiring,
    value: (input, settings) => expansionFor(input).parser.value(input, settings),
    graph: (input, settings) => withCopies(expansionFor(input).parser.graph(input, settings)),
    chart(input, settings) {
      const chart = expansionFor(input).parser.chart(input, settings);
      return { ...chart, graph: withCopies(chart.graph) };
    },
    outside(input, settings) {
      const { parser, copies } = expansionFor(input);
      return summingCopies(parser.outside(input, settings), copies, members);
    },
    incremental: () => incremental(base, base.parser.incremental()),
    total: (label) => base.parser.total(label),
    withRuleValues: (values) =>
      createClassParser(grammar, withValues(grammar.rules, semiring, values).semiring, options),
    release: () => [base, latest].forEach(({ parser }) => parser.release()),
  };
}

/** Outside values in which each rule has the sum over its copies. */
function summingCopies<T>(outside: Outside<T>, copies: readonly Copy[], { zero, plus }: Semiring<T>): Outside<T> {
  const indexOf = (copy: number) => copies[copy].rule.index;
  const sums = new Map<number, T>();
  for (const copy of outside.usedRules())
    sums.set(indexOf(copy), plus(sums.get(indexOf(copy)) ?? zero, outside.rule(copy)));
  return {
    ...outside,
    rule: (index) => (sums.has(index) ? sums.get(index)! : zero),
    usedRules: () => [...sums.keys()],
    ruleSpans(wanted) {
      const spans = outside.ruleSpans(wanted && ((copy) => wanted(copies[copy.index].rule)));
      const joined = new Map<string, (typeof spans)[number]>();
      for (const { index, start, end, total } of spans) {
        const key = `${indexOf(index)} ${start} ${end}`;
        joined.set(key, { index: indexOf(index), start, end, total: plus(joined.get(key)?.total ?? zero, total) });
      }
      return [...joined.values()];
    },
    addExpectedCounts(counts) {
      const ofCopies = new Float64Array(copies.length);
      outside.addExpectedCounts(ofCopies);
      ofCopies.forEach((count, copy) => (counts[indexOf(copy)] += count));
    },
  };
}

/** A rule for each of the characters that are in its class, and one for the rest of the class. */
function copiesOf(rule: Rule, characters: readonly string[]): Copy[] {
  const place = rule.rhs.findIndex(isCharacterClass);
  const symbol = rule.rhs[place];
  if (place < 0 || !isCharacterClass(symbol)) return [{ rule, times: 1 }];
  const reading = (terminal: GrammarSymbol) => Object.freeze({ ...rule, rhs: rule.rhs.with(place, terminal) });
  const tokens = characters.filter((character) => matchesToken(symbol, character));
  const listed = tokens.map((token): CodePointRange => [token.codePointAt(0)!, token.codePointAt(0)!]);
  const unmatched = characterClass(symbol.ranges, { negated: true }).ranges;
  const rest = reading(characterClass([...unmatched, ...listed], { negated: true }));
  const copies = tokens.map((terminal) => ({ rule: reading({ terminal }), times: 1 }));
  return ruleMultiplicity(rest) > 0 ? [...copies, { rule: rest, times: ruleMultiplicity(rest) }] : copies;
}

/** The sum of `times` copies of a value, by doubling. */
function multiple<T>(semiring: Semiring<T>, value: T, times: number): T {
  if (times === 1) return value;
  const half = multiple(semiring, value, times >> 1);
  const even = semiring.plus(half, half);
  return times % 2 === 0 ? even : semiring.plus(even, value);
}
