/* Cost follows the work. It is measured here in products and in bytes, which do not depend on the machine. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as L from "../../index.js";
import { seeded } from "./random-grammars.js";

const { createParser, parseGrammar } = L;

const DETERMINISTIC = [
  ["arithmetic", "E -> E '+' T | T\nT -> T '*' F | F\nF -> '(' E ')' | 'x'", (n) => "(x+x)*x*x+".repeat(n / 10) + "x"],
  ["a right-recursive list", "L -> I ',' L | I\nI -> 'x' | '[' L ']'", (n) => "[x,x],x,x,".repeat(n / 10) + "x"],
  ["a list that ends in an empty rule", "L -> 'x' L |", (n) => "x".repeat(n)],
  ["deep nesting", "S -> '(' S ')' | 'x'", (n) => "(".repeat(n / 2) + "x" + ")".repeat(n / 2)],
] as const;
/** The next token cannot tell that the list goes on. */
const HIDDEN_END = ["right recursion with a hidden end", "S -> L 'x'\nL -> 'x' L | 'x'", (n) => "x".repeat(n)] as const;
const TRAILING_COMMA = [
  "lists that may end in a comma",
  "I -> 'x' | '[' L ']' | '[' L ',' ']'\nL -> I ',' L | I",
  (n) => `[${"[x,x,],x,x,".repeat(n / 10)}]`,
] as const;

/** The number of products that some work takes, where each rule is worth 1. */
function productsIn(text, work) {
  let products = 0;
  const semiring = { zero: 0, one: 1, plus: (a, b) => a + b, times: (a, b) => (products++, a * b), fromRule: () => 1 };
  expect(work(createParser(parseGrammar(text), semiring))).toBe(1);
  return products;
}

test("nothing waits at the last token for a constituent that would need more", () => {
  const parses = "S -> A B\nA -> 'a'\nB -> 'b'";
  const value = (parser) => parser.value(["a", "b"]);
  expect(productsIn(`${parses}\nS -> A Long\nLong -> B B`, value)).toBe(productsIn(parses, value));
});

describe("ten times the input takes ten times the products", () => {
  const expectLinear = (text, work) =>
    expect(productsIn(text, (parser) => work(parser, 3000))).toBeLessThan(
      11 * productsIn(text, (parser) => work(parser, 300)),
    );

  test.each([...DETERMINISTIC, HIDDEN_END])("for the value of %s", (_, text, inputOf) =>
    expectLinear(text, (parser, length) => parser.value([...inputOf(length)])),
  );

  test.each([...DETERMINISTIC, HIDDEN_END])("for %s, a token at a time", (_, text, inputOf) =>
    expectLinear(text, (parser, length) => {
      const state = parser.incremental();
      return [...inputOf(length)].map((token) => (state.push(token), state.value())).at(-1);
    }),
  );
});

test.each([...DETERMINISTIC, HIDDEN_END, TRAILING_COMMA])(
  "the best tree of 50,000 tokens of %s fits in 40 MB",
  (_, text, inputOf) => {
    const tokens = [...inputOf(50_000)];
    const { arcs } = L.bestParse(createParser(parseGrammar(text), L.logViterbi, { maxChartBytes: 40e6 }), tokens);
    expect(arcs!.map((arc) => arc.token)).toEqual(tokens);
  },
);

/** Each node that the root leads to, with its value and its edges' values. */
function edgesBelow(graph) {
  const rounded = (log) => Math.round(log * 1e6) + 0;
  const found = new Map([[graph.root, {}]]);
  for (const node of found.keys()) {
    const edges = graph.edges(node);
    const ways = edges.map(({ rule, children, total }) => `${rule?.index} ${children} ${rounded(total)}`);
    found.set(node, { value: rounded(graph.value(node)), ways: ways.sort() });
    for (const child of edges.flatMap(({ children }) => children)) if (!found.has(child)) found.set(child, {});
  }
  return [...found].sort(([a], [b]) => a - b);
}

test("shortcuts through right recursion change no value, and no sum over the edges of a graph", () => {
  const symbol = fc.constantFrom("S", "A", "B");
  const word = fc.constantFrom({ terminal: "a" }, { terminal: "b" });
  const rhs = fc.oneof(
    fc.tuple(word, symbol),
    fc.tuple(word, word, symbol),
    fc.tuple(word),
    fc.tuple(symbol),
    fc.tuple(symbol, word),
    fc.constant([]),
  );
  const extra = fc.array(fc.record({ lhs: symbol, rhs, weight: fc.constantFrom(0.1, 0.2) }), { maxLength: 4 });
  const { rules } = parseGrammar(
    "S -> A 'a' [0.5]\nA -> 'a' A [0.3] | 'b' B [0.7] | 'a' [0.2]\nB -> 'a' A [0.9] | 'b' B [0.1]",
  );
  const property = fc.property(
    extra,
    fc.array(fc.constantFrom("a", "b"), { minLength: 70, maxLength: 80 }),
    (more, middle) => {
      const [grammar, tokens] = [new L.Grammar([...rules, ...more]), [...middle, "a", "a", "a"]];
      for (const semiring of [L.logInside, L.tropical, { ...L.logInside, arithmetic: undefined }]) {
        const parser = createParser(grammar, semiring);
        const [state, whole] = [parser.incremental(), parser.chart(tokens).value];
        tokens.forEach((token) => state.push(token));
        expect([parser.value(tokens), state.value()]).toEqual([expect.closeTo(whole, 9), expect.closeTo(whole, 9)]);
      }
      const parser = createParser(grammar, L.logInside);
      expect(edgesBelow(parser.graph(tokens))).toEqual(edgesBelow(parser.chart(tokens).graph));
    },
  );
  fc.assert(property, seeded(30));
});

test.each([L.logInside, L.boolean])("a million tokens on an ambiguous grammar are refused", (semiring) => {
  expect(() => createParser<any>(parseGrammar("S -> S S | 'a'"), semiring).value(Array(1e6).fill("a"))).toThrow(
    /maxChartBytes/,
  );
});
