/* The planner repeats an earlier column's instructions where it can, and that changes no answer. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as L from "../../index.js";
import { Instruction, Table } from "../src/planner/layout.js";
import { ambiguousGrammars, seeded, sentences } from "./random-grammars.js";
import { watchInstructions } from "./watch.js";

const { createParser, parseGrammar, Grammar, counting, logInside } = L;

/** With span values every cell is planned afresh, even if they change nothing. */
const AFRESH = { spanValue: () => undefined };

/** Runs some code, and tells what share of its instructions came from a recording. */
function watch(run) {
  const counts = { all: 0, repeated: 0 };
  const result = watchInstructions<any>(run, (code, at) => {
    counts.all++;
    counts.repeated += Number(at < code[Table.instructions]);
  });
  return { result, share: counts.repeated / counts.all };
}

const binomial = (n, k) => (k === 0n ? 1n : (binomial(n - 1n, k - 1n) * n) / k);
const catalan = (n) => binomial(2n * n, n) / (n + 1n);
const motzkin = (n) => {
  let sum = 0n;
  for (let pairs = 0n; 2n * pairs <= n; pairs++) sum += binomial(n, 2n * pairs) * catalan(pairs);
  return sum;
};

describe.each([
  ["binary trees", "S -> S S | 'a'", (n) => catalan(n - 1n)],
  ["binary trees with two colours of node", "S -> A | B | 'a'\nA -> S S\nB -> S S", (n) => catalan(n - 1n) << (n - 1n)],
  ["foldings, with an empty rule", "S -> 'a' S | 'a' S 'a' S |", motzkin],
])("%s", (_, text, count) => {
  const tokens = Array(150).fill("a");

  test("are counted mostly by repeated instructions", () => {
    const { result, share } = watch(() => createParser(parseGrammar(text), counting).value(tokens));
    expect(result).toBe(count(150n));
    expect(share).toBeGreaterThan(0.6);
  });

  test("have the same count where every cell is planned afresh", () => {
    const { result, share } = watch(() => createParser(parseGrammar(text), counting).value(tokens, AFRESH));
    expect([result, share]).toEqual([count(150n), 0]);
  });
});

test("a cell with too many instructions to record is planned afresh", () => {
  const labels = Array.from({ length: 20 }, (_, i) => `N${i}`);
  const rules = labels.flatMap((lhs) => [`${lhs} -> 'a'`, ...labels.map((right) => `${lhs} -> ${lhs} ${right}`)]);
  const parser = createParser(parseGrammar(rules.join("\n")), counting, { simd: false });
  expect(parser.value(Array(16).fill("a"))).toBe(catalan(15n) * 20n ** 15n);
});

test("a recording can outgrow the vector evaluator's copy of it", () => {
  const labels = Array.from({ length: 5 }, (_, i) => `N${i}`);
  const rules = labels.flatMap((lhs) => [`${lhs} -> 'a'`, ...labels.map((right) => `${lhs} -> ${lhs} ${right}`)]);
  const parser = createParser(parseGrammar(rules.join("\n")), logInside);
  let longest = 0;
  const result = watchInstructions(
    () => parser.value(Array(200).fill("a")),
    (code, at) => (longest = Math.max(longest, (code[Table.instructions] - at) / Instruction.size)),
  );
  expect(longest).toBeGreaterThan(5000);
  expect(result).toBeCloseTo(Math.log(Number(catalan(199n))) + 199 * Math.log(5), 9);
});

test("cells that gain items until they are 9 tokens wide are still mostly repeated", () => {
  const parser = createParser(parseGrammar(`S -> 'a' S | P S |\nP -> 'a' S ${"'a' ".repeat(8)}`), counting);
  const tokens = Array(150).fill("a");
  const { result, share } = watch(() => parser.value(tokens));
  expect(result).toBe(parser.value(tokens, AFRESH));
  expect(share).toBeGreaterThan(0.5);
});

test("room for a recording is not charged until it is used", () => {
  const parser = createParser(parseGrammar("S -> S 'a' | 'a'"), counting, { maxChartBytes: 400_000 });
  expect(parser.value(Array(1000).fill("a"))).toBe(1n);
});

test("an empty constituent gets the outside value of its own position", () => {
  const parser = createParser(parseGrammar("S -> T E\nT -> S S | 'a'\nE ->"), counting);
  const outside = parser.outside(Array(20).fill("a"));
  // Each S that ends at a position has an E there. So many trees have an S over a given span of this width:
  const treesWith = (width) => catalan(width - 1n) * catalan(20n - width);
  let expected = 0n;
  for (let end = 1; end <= 20; end++) expect(outside.get("E", end, end)).toBe((expected += treesWith(BigInt(end))));
});

describe("on random grammars and lattices", () => {
  /** With no cycles. A rule that could make one gets a terminal. */
  const grammars = ambiguousGrammars.map(
    ({ rules }) =>
      new Grammar(
        rules.map(({ lhs, rhs, weight }, index) => {
          const isSafe = index < 6 || rhs.some((symbol) => typeof symbol !== "string") || (!rhs.length && lhs === "C");
          return { lhs, rhs: isSafe ? rhs : [{ terminal: "a" }, ...rhs], weight };
        }),
      ),
  );
  const longArcs = fc.array(fc.tuple(fc.nat(10), fc.integer({ min: 11, max: 40 })), { maxLength: 3 });
  const lattices = fc.tuple(sentences(40, 75), fc.nat(75), longArcs).map(([tokens, alike, long]) => ({
    length: tokens.length,
    arcs: [
      ...tokens.map((token, start) => ({ start, end: start + 1, token: start < alike ? "a" : token })),
      ...long.map(([start, end]) => ({ start, end, token: "b" })),
    ],
  }));

  function expectUnchanged(semiring, answers, runs) {
    const shares: number[] = [];
    const property = fc.property(grammars, lattices, (grammar, lattice) => {
      const parser = createParser(grammar, semiring);
      const { result, share } = watch(() => answers(parser, lattice, {}));
      shares.push(share);
      expect(result).toEqual(answers(parser, lattice, AFRESH).map(approximately));
    });
    fc.assert(property, seeded(runs));
    expect(Math.max(...shares)).toBeGreaterThan(0.3);
  }
  const approximately = (value) => (Number.isFinite(value) ? expect.closeTo(value, 9) : value);

  test("inside and outside values are unchanged", () =>
    expectUnchanged(
      logInside,
      (parser, lattice, options) => {
        const outside = parser.outside(lattice, options);
        const widest = [...parser.chart(lattice, options).cell(1, lattice.length)].flat();
        return [parser.value(lattice, options), ...widest, ...parser.grammar.rules.map((_, i) => outside.rule(i))];
      },
      25,
    ));

  test("so are values whose product does not commute", () => {
    // Matrices [[a, b], [0, d]], modulo a prime.
    const reduce = (numbers) => numbers.map((number) => number % 65521);
    const triangular = {
      zero: [0, 0, 0],
      one: [1, 0, 1],
      plus: (x, y) => reduce([x[0] + y[0], x[1] + y[1], x[2] + y[2]]),
      times: (x, y) => reduce([x[0] * y[0], x[0] * y[1] + x[1] * y[2], x[2] * y[2]]),
      fromRule: ({ index }) => [index + 2, index + 1, 2 * index + 3],
    };
    expectUnchanged(triangular, (parser, lattice, options) => parser.value(lattice, options), 12);
  });

  test("and so are the items, where presence is all that is asked", () => {
    const property = fc.property(grammars, lattices, (grammar, lattice) => {
      const [repeated, afresh] = [{}, AFRESH].map((options) => {
        const chart = createParser(grammar, L.boolean).chart(lattice, options);
        return lattice.arcs.flatMap(({ start }) => [chart.cell(0, start), chart.cell(start, lattice.length)]);
      });
      expect(repeated).toEqual(afresh);
    });
    fc.assert(property, seeded(25));
  });
});
