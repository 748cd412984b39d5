/* Blocks give the same items and values as rows do, and are used only where they pay. */
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import * as L from "../../index.js";
import { structureOf } from "../src/compile/structure.js";
import { tablesOf } from "../src/compile/tables.js";
import { Run } from "../src/kernel/run.js";
import { Block, Instruction, Operation } from "../src/planner/layout.js";
import { denseGrammars, latentGrammars, near, seeded, sentences, spans, splitSymbols } from "./random-grammars.js";
import { watchInstructions } from "./watch.js";

const { createParser, parseGrammar, Grammar, counting, logInside } = L;

afterEach(() => vi.restoreAllMocks());

const blocksOf = (grammar) =>
  tablesOf(structureOf(grammar, []), true).blocks.map((block) => (block[Block.weightGroups] ? "sparse" : "dense"));

/** Runs some code, and counts its instructions: all of them, and those that combine blocks. */
function watch(run) {
  const counts = { all: 0, blocks: 0 };
  const result = watchInstructions<any>(run, (code, at) => {
    counts.all++;
    counts.blocks += Number(code[at + Instruction.operation] === Operation.combineBlock);
  });
  return { result, ...counts };
}

/** With `{ simd: false }`, every production goes in a row. */
function expectAsWithRows(grammar, semiring, answers) {
  const { result, blocks } = watch(() => answers(createParser(grammar, semiring)));
  const expected = watch(() => answers(createParser(grammar, semiring, { simd: false })));
  expect([blocks > 0, expected.blocks]).toEqual([true, 0]);
  const differs = (value, i) =>
    typeof value === "number" ? !near(value, expected.result[i]) : value !== expected.result[i];
  expect([result.length, result.findIndex(differs)]).toEqual([expected.result.length, -1]);
}

describe("a grammar with latent symbols", () => {
  test("has a sparse block for each kind of production", () => {
    for (const grammar of fc.sample(latentGrammars, seeded(3)))
      expect(blocksOf(grammar)).toEqual(["sparse", "sparse", "sparse", "sparse"]);
  });

  test.each(["inside", "logInside", "viterbi", "logViterbi"])(
    "has the same inside and outside values in %s",
    (name) => {
      const semiring = L[name];
      const spanValue = (label, start, end) => [semiring.zero, 0.5][(start + 3 * end + label.charCodeAt(0)) % 9];
      const property = fc.property(latentGrammars, sentences(4, 8), fc.boolean(), (grammar, tokens, weighSpans) =>
        expectAsWithRows(grammar, semiring, (parser) => {
          const options = weighSpans ? { spanValue } : {};
          const [chart, outside] = [parser.chart(tokens, options), parser.outside(tokens, options)];
          return [
            parser.value(tokens, options),
            ...[...spans(tokens.length)].flatMap(([start, end]) => [...chart.cell(start, end)].flat()),
            ...outside.items().flatMap(Object.values),
            ...grammar.rules.map(({ index }) => outside.rule(index)),
          ];
        }),
      );
      fc.assert(property, seeded(3));
    },
  );

  test("has the same expected counts on a lattice of more than 32 positions", () => {
    const [grammar] = fc.sample(latentGrammars, seeded(1));
    const arcs = [..."abbab".repeat(7)].map((token, start) => ({ start, end: start + 1, token }));
    const lattice = {
      length: 35,
      arcs: [...arcs, { start: 2, end: 34, token: "a" }, { start: 30, end: 33, token: "b" }],
    };
    expectAsWithRows(grammar, logInside, (parser) => [...L.expectedCounts(parser, [lattice]).rules]);
  });

  test("counts its parses exactly", () => {
    // There are 4,862 binary trees with 10 leaves. Each of their 19 nodes is any of 8 parts of one of 6 symbols.
    const copies = [..."ABCDEF"].map((name) => `S -> ${name}\n${name} -> ${name} ${name} | 'a'`);
    const grammar = splitSymbols(parseGrammar(copies.join("\n")), 8);
    const { result, blocks } = watch(() => createParser(grammar, counting).value(Array(10).fill("a")));
    expect([blocksOf(grammar), blocks > 0, result]).toEqual([["sparse"], true, 6n * 4862n * 8n ** 19n]);
  });
});

test.each([
  ["sparse", latentGrammars],
  ["dense", denseGrammars],
])("%s blocks make just the items that rows make", (_, grammars) => {
  const property = fc.property(grammars, sentences(3, 7), (grammar, tokens) => {
    const cellsIn = (semiring, options?) => {
      const chart = createParser<any>(grammar, semiring, options).chart(tokens);
      return [...spans(tokens.length)].map(([start, end]) => [...chart.cell(start, end).keys()]);
    };
    expect(cellsIn(L.boolean)).toEqual(cellsIn(L.logViterbi, { simd: false }));
    // A parse saves the items that pass its filters, so it has as many cells for them with blocks as without.
    const [withBlocks, withRows] = [true, false].map((simd) => {
      const release = vi.spyOn(Run.prototype, "release");
      createParser(grammar, L.logViterbi, { simd }).graph(tokens);
      const { savedCells } = (release.mock.contexts[0] as Run).tape;
      release.mockRestore();
      return savedCells.flatMap((cell, i) => (i % 2 ? cell - savedCells[i - 1] : []));
    });
    expect(withBlocks).toEqual(withRows);
  });
  fc.assert(property, seeded(6));
});

test.each([8, 9, 14, 17, 24])("a dense block of %d parents has the same expected counts as rows", (size) => {
  const labels = Array.from({ length: size }, (_, i) => `N${i}`);
  const triples = labels.flatMap((lhs) => labels.flatMap((left) => labels.map((right) => [lhs, left, right])));
  const grammar = new Grammar([
    ...triples.map(([lhs, ...rhs], i) => ({ lhs, rhs, weight: (1 + ((i * i) % 7)) / 1000 })),
    ...labels.map((lhs, i) => ({ lhs, rhs: [{ terminal: "ab"[i % 2] }], weight: 0.5 })),
  ]);
  expectAsWithRows(grammar, logInside, (parser) => [...L.expectedCounts(parser, [[..."abbabaa"]]).rules]);
});

test("the outside pass keeps as many matrices as there is room for, and makes the others again", () => {
  const [grammar] = fc.sample(denseGrammars, seeded(1));
  const [roomy, tight] = [2 ** 30, 2 ** 20].map((maxChartBytes) => {
    const kept: boolean[] = [];
    const { rules } = watchInstructions(
      () => L.expectedCounts(createParser(grammar, logInside, { maxChartBytes }), [[..."abbab".repeat(3)]]),
      (code, at) => {
        if (code[at + Instruction.operation] === Operation.combineBlock) kept.push(code[at + Instruction.weight] > 0);
      },
    );
    return { rules, kept: kept.filter(Boolean).length };
  });
  expect(tight.kept).toBeGreaterThan(0);
  expect(tight.kept).toBeLessThan(roomy.kept / 2);
  expect(tight.rules).toEqual(roomy.rules);
});

describe("with blocks, ten times the input takes ten times the instructions", () => {
  const expectLinear = (grammar, inputOf) => {
    const parser = createParser(grammar, L.logViterbi);
    const [short, long] = [100, 1000].map((length) => watch(() => parser.value([...inputOf(length)])));
    expect(long.result).toBeCloseTo(createParser(grammar, L.logViterbi, { simd: false }).value([...inputOf(1000)]), 6);
    expect([long.result > -Infinity, long.blocks > 0]).toEqual([true, true]);
    expect(long.all).toBeLessThan(11 * short.all);
  };
  const arithmetic = splitSymbols(
    parseGrammar(`S -> E\nE -> E X | T\nX -> P T\nT -> T Y | F\nY -> M F\nF -> O Z | 'x'\nZ -> E C
      P -> '+'\nM -> '*'\nO -> '('\nC -> ')'`),
    8,
  );

  test("on arithmetic with split symbols", () => expectLinear(arithmetic, (n) => "(x+x)*x*x+".repeat(n / 10) + "x"));

  test("on right recursion whose end is hidden, beside a block", () => {
    const { rules } = parseGrammar("Top -> S L 'y'\nL -> 'y' L | 'y'");
    expectLinear(new Grammar([...rules, ...arithmetic.rules]), (n) => "x+x" + "y".repeat(n));
  });
});

test("a lexicalised grammar has no block, since a sentence has few of its symbols", () => {
  const heads = Array.from({ length: 60 }, (_, i) => `H${i}`);
  const withWords = (wordOf) =>
    new Grammar(
      heads.flatMap((lhs, i) => [
        { lhs, rhs: [{ terminal: wordOf(i) }] },
        ...heads.map((dependent) => ({ lhs, rhs: [lhs, dependent] })),
      ]),
    );
  expect(blocksOf(withWords((i) => `word${i}`))).toEqual([]);
  expect(blocksOf(withWords(() => "word"))).toEqual(["sparse"]);
});

const data = process.env.SEMICHART_DATA;
test.skipIf(!data)("a Berkeley grammar is in blocks, which find the best weights (needs SEMICHART_DATA)", () => {
  const grammar = parseGrammar(gunzipSync(readFileSync(`${data}/gum/latent.pcfg.gz`)).toString());
  const lines = readFileSync(`${data}/gum/latent.txt`, "utf8").split("\n", 3);
  expect(blocksOf(grammar)).toEqual(["sparse", "sparse", "sparse", "sparse"]);
  expectAsWithRows(grammar, L.logViterbi, (parser) => lines.map((line) => parser.value(line.split(" "))));
});
