import { describe, expect, test } from "vitest";
import {
  entropy,
  expectation,
  relativeEntropy,
  createParser,
  inside,
  logInside,
  logViterbi,
  parseGrammar,
  viterbi,
} from "../../index.js";
import { watchInstructions } from "./watch.js";

const repeated = (token, times) => Array(times).fill(token);

/** The log of a Catalan number. */
function logBinaryTrees(leaves) {
  let log = 0;
  for (let k = 2; k < leaves; k++) log += Math.log((leaves - 1 + k) / k);
  return log;
}

/** A parse whose values leave the range of doubles is run again. */
function countRuns(parse) {
  const runs = new Set();
  const value = watchInstructions(parse, (_, __, run) => runs.add(run));
  return { value, runs: runs.size };
}

describe("scaled arithmetic", () => {
  const apart = parseGrammar(`
    S -> Big 'x' | Small 'y'
    Big -> Big 'a' [1] | 'a' [1]
    Small -> Small 'a' [1e-7] | 'a' [1e-7]`);

  test.each([logInside, logViterbi])("keeps an item 1e-700 times smaller than its neighbour", (semiring) => {
    const parser = createParser(apart, semiring);
    const tokens = [...repeated("a", 100), "y"];
    const log = -700 * Math.LN10;
    expect(parser.value(tokens)).toBeCloseTo(log, 8);
    expect(parser.chart(tokens).get("Small", 0, 100)).toBeCloseTo(log, 8);
    expect(parser.chart(tokens).get("Big", 0, 100)).toBeCloseTo(0, 8);
    expect(parser.outside(tokens).get("Small", 0, 1)).toBeCloseTo(-693 * Math.LN10, 8);
  });

  test.each([1e-20, 1e20, 1e-90, 1e-200, 1e200, 5e-324])("gives the right logs when each token weighs %d", (weight) => {
    const parser = createParser(parseGrammar(`S -> S S | 'a' [${weight}]`), logInside);
    const tokens = repeated("a", 80);
    const log = 80 * Math.log(weight) + logBinaryTrees(80);
    expect(parser.value(tokens)).toBeCloseTo(log, 7);
    expect(parser.outside(tokens).rule(1)).toBeCloseTo(log + Math.log(80), 7);
  });

  test.each([0.1, 1e-3, 1e-6, 1e-12, 1e-30, 1e12])("needs one run when each token weighs %d", (weight) => {
    const parser = createParser(parseGrammar(`S -> S S | 'a' [${weight}]`), logInside);
    expect(countRuns(() => parser.value(repeated("a", 120))).runs).toBe(1);
  });

  test.each([60, 62, 64, 66])("keeps up where the tokens after the first %d suddenly weigh far less", (heavy) => {
    const tokens = [...repeated("a", heavy), ...repeated("b", 80 - heavy)];
    for (const weight of [1e-8, 1e-60]) {
      const parser = createParser(parseGrammar(`S -> S S | 'a' [0.25] | 'b' [${weight}]`), logInside);
      const { value, runs } = countRuns(() => parser.value(tokens));
      const log = heavy * Math.log(0.25) + (80 - heavy) * Math.log(weight);
      expect(value).toBeCloseTo(log + logBinaryTrees(80), 7);
      if (weight === 1e-8) expect(runs).toBe(1);
    }
  });

  test("follows a long rule whose middle is far too small for a double", () => {
    const grammar = parseGrammar(`S -> ${"A ".repeat(30)} ${"B ".repeat(30)}\nA -> 'a' [1e-40]\nB -> 'b' [1e40]`);
    const tokens = [...repeated("a", 30), ...repeated("b", 30)];
    expect(createParser(grammar, logInside).value(tokens)).toBeCloseTo(0, 8);
    for (const semiring of [inside, viterbi]) expect(createParser(grammar, semiring).value(tokens)).toBeCloseTo(1, 10);
  });

  test("gives prefix weights far below the smallest double", () => {
    const session = createParser(parseGrammar("S -> 'a' S [0.001] | 'b' [0.999]"), logInside).incremental();
    for (let length = 1; length <= 300; length++) {
      session.push("a");
      expect(session.prefix()).toBeCloseTo(length * Math.log(0.001), 8);
    }
  });

  test("takes negative values in the semiring's own arithmetic", () => {
    const grammar = parseGrammar("S -> 'a' S [-2] | 'a' [3]");
    expect(createParser(grammar, { ...inside, fromRule: (rule) => rule.weight }).value(repeated("a", 4))).toBe(-24);
  });
});

test.each([
  ["entropy", entropy],
  ["relativeEntropy", relativeEntropy((rule) => -1 - (rule.index % 2))],
  ["expectation", expectation((rule) => rule.index)],
])("%s is right where a cycle is solved cell by cell in a scaled chart", (_, semiring) => {
  const grammar = parseGrammar("S -> S S [0.001] | A [0.2] | 'a' [0.001]\nA -> S [0.3] | A S [0.002] | 'a' [0.004]");
  const spanValue = (label, start, end) => (label === "A" && (start + end) % 3 === 0 ? semiring.zero : undefined);
  const [fast, plain] = [semiring, { ...semiring, scaled: undefined }].map((each) => {
    const outside = createParser<any>(grammar, each).outside([..."a".repeat(14)], { spanValue });
    return [outside.value, outside.rule(1), outside.get("S", 3, 9)].flatMap(Object.values);
  });
  expect(fast).toEqual(plain.map((number) => expect.closeTo(number, 8)));
});

test("a cycle with span values gets the right sum where its seed is beyond the scaled form's range", () => {
  const semiring = relativeEntropy(() => -1);
  const parser = createParser(parseGrammar("S -> S [0.5] | A A\nA -> 'a' [1e-120]"), semiring);
  const spanValue = (label) => (label === "S" ? semiring.fromLogWeight!(-1) : undefined);
  // The number of trips round the cycle is geometric under both sets of weights.
  const [p, q] = [0.5 * Math.exp(-1), Math.exp(-2)];
  const divergence = Math.log((1 - p) / (1 - q)) + (p / (1 - p)) * Math.log(p / q);
  expect(parser.value(["a", "a"], { spanValue }).divergence).toBeCloseTo(divergence, 10);
});

test("a branching cycle of empty rules keeps its sum where the way round it is too light for a double", () => {
  const grammar = (more) => parseGrammar(`S -> S C [1e-290] | [1e-290]\nC -> S S [1e-30]\n${more}`);
  expect(createParser(grammar(""), inside).value([]) / 1e-290).toBeCloseTo(1, 12);
  // However light that way is, it passes on a sum that diverges.
  expect(createParser(grammar("C -> C [2]"), inside).value([])).toBe(Infinity);
});
