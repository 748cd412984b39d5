/* Every way to run the kernel gives the same answers, and each fast path is really taken. */
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import * as L from "../../index.js";
import { compileAll } from "../scripts/compile.js";
import { Evaluator, PresenceEvaluator } from "../src/evaluators/evaluator.js";
import { VectorEvaluator } from "../src/evaluators/vector.js";
import { Planner } from "../src/kernel/planner.js";
import { MODULES } from "../src/modules.generated.js";
import { Instruction, Operation } from "../src/planner/layout.js";
import {
  ambiguousGrammars,
  denseGrammars,
  grammars,
  latentGrammars,
  near,
  seeded,
  sentences,
} from "./random-grammars.js";
import { watchInstructions } from "./watch.js";

const { createParser, parseGrammar, inside, logInside, viterbi, logViterbi, tropical } = L;
const NUMERIC = { inside, logInside, viterbi, logViterbi, tropical };

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

/** The same semiring with no fast path, and so with its own operations and no scaling. */
const plainly = (semiring) => ({ ...semiring, arithmetic: undefined, scaled: undefined, parts: undefined });
const spanValues = (semiring) => (label, start, end) =>
  (start * 7 + end * 3 + label.charCodeAt(0)) % 11 === 0 ? semiring.zero : (end - start) % 5 === 0 ? 0.5 : undefined;

function answers(parser, tokens, options) {
  const chart = parser.chart(tokens, options);
  const outside = parser.outside(tokens, options);
  const cells = tokens
    .flatMap((_, i) => [chart.cell(0, i), chart.cell(i, tokens.length)])
    .flatMap((cell) => [...cell.values()]);
  const rules = parser.grammar.rules.map((rule) => outside.rule(rule.index));
  return [parser.value(tokens, options), ...cells, ...rules, ...outside.items().map((item) => item.outside)];
}

function expectEvaluatorsAgree(grammar, tokens, name, weighSpans) {
  const semiring = NUMERIC[name];
  const options = weighSpans ? { spanValue: spanValues(semiring) } : {};
  const generic = answers(createParser(grammar, semiring, { simd: false }), tokens, options);
  for (const other of [semiring, plainly(semiring)]) {
    const got = answers(createParser(grammar, other), tokens, options);
    const differs = (value, i) =>
      !near(value, generic[i]) && !(name.startsWith("log") && Math.abs(value - generic[i]) < 1e-9);
    expect([got.length, got.findIndex(differs)]).toEqual([generic.length, -1]);
  }
}

/** Runs some code, and tells which evaluators ran, and which instructions they were given. */
function watch(run) {
  const [evaluators, instructions] = [new Set<string>(), [] as number[][]];
  const result = watchInstructions<any>(run, (code, at, { valuations }) => {
    for (const { evaluator } of valuations) evaluators.add(kindOf(evaluator));
    instructions.push([...code.subarray(at, at + Instruction.size)]);
  });
  const operations = new Set(instructions.map((instruction) => instruction[Instruction.operation]));
  return { result, evaluators: [...evaluators].sort(), instructions, operations };
}

function kindOf(evaluator: Evaluator<unknown>) {
  if (evaluator instanceof VectorEvaluator) return evaluator.algebra.vectors!.module;
  if (evaluator instanceof PresenceEvaluator) return "presence";
  return evaluator.algebra.storage.width ? `${evaluator.algebra.storage.width} doubles` : "boxed";
}

describe("the vector evaluator, the generic one and the semiring's own operations agree", () => {
  test.each(Object.keys(NUMERIC))("%s on long inputs", (name) => {
    const property = fc.property(ambiguousGrammars, sentences(66, 72), fc.boolean(), (grammar, tokens, weighSpans) =>
      expectEvaluatorsAgree(grammar, tokens, name, weighSpans),
    );
    fc.assert(property, seeded(3));
  });

  test.each(Object.keys(NUMERIC))("%s on a dense grammar with some zero weights", (name) => {
    const property = fc.property(denseGrammars, sentences(2, 9), fc.boolean(), (grammar, tokens, weighSpans) =>
      expectEvaluatorsAgree(grammar, tokens, name, weighSpans),
    );
    fc.assert(property, seeded(6));
  });

  test("on expected counts, where a few weights of a dense grammar are tiny", () => {
    const property = fc.property(denseGrammars, sentences(6, 9), (full, tokens) => {
      const grammar = full.reweight(full.rules.map(({ index, weight }) => (index % 53 === 9 ? 1e-305 : weight)));
      const fast = watch(() => L.expectedCounts(createParser(grammar, logInside), [tokens]));
      const slow = L.expectedCounts(createParser(grammar, logInside, { simd: false }), [tokens]);
      expect(fast.evaluators.filter((kind) => !["sum-product", "padded-sum"].includes(kind))).toEqual([]);
      expect(fast.result.logLikelihood).toBeCloseTo(createParser(grammar, plainly(logInside)).value(tokens), 9);
      expect(fast.result.rules.findIndex((count, i) => Math.abs(count - slow.rules[i]) > 1e-9 * count + 1e-60)).toBe(
        -1,
      );
    });
    fc.assert(property, seeded(4));
  });

  test("in a parse within another", () => {
    const [grammar] = fc.sample(denseGrammars, seeded(1));
    const tokens = [..."abbaababbabaabbbaabababaabbabaababba"];
    const parser = createParser(grammar, logInside);
    const [before, spanValue] = [parser.value(["a", "a", "a"]), () => void (nested ??= answers(parser, tokens, {}))];
    let nested;
    expect(parser.value(["a", "a", "a"], { spanValue })).toBeCloseTo(before, 12);
    expect(nested).toEqual(answers(parser, tokens, {}));
  });
});

describe("the planner", () => {
  /** Without a memory there is no instance, as on an engine that forbids WebAssembly. */
  const forbidWebAssembly = () =>
    vi.spyOn(WebAssembly, "Memory").mockImplementation(function () {
      throw new RangeError("forbidden");
    } as any);

  test("writes the same instructions in WebAssembly and in JavaScript", () => {
    const inputs = fc.oneof(fc.tuple(grammars, sentences(0, 6)), fc.tuple(ambiguousGrammars, sentences(33, 70)));
    const property = fc.property(inputs, fc.boolean(), ([grammar, tokens], weighSpans) => {
      const options = weighSpans
        ? { spanValue: spanValues(inside), noCrossing: [{ start: 0, end: tokens.length >> 1 }] }
        : {};
      const [compiled, interpreted] = [false, true].map((forbidden) => {
        const forbidding = forbidden ? forbidWebAssembly() : undefined;
        const begun = vi.spyOn(Planner.prototype, "begin");
        const parser = createParser(grammar, inside, { simd: false });
        const { result, instructions } = watch(() => [
          parser.value(tokens, options),
          parser.outside(tokens, options).rule(0),
        ]);
        expect(String((begun.mock.contexts[0] as Planner).call.fill).includes("[native code]")).toBe(!forbidden);
        [forbidding, begun].forEach((spy) => spy?.mockRestore());
        return JSON.stringify([result, instructions]);
      });
      expect(interpreted === compiled).toBe(true);
    });
    fc.assert(property, seeded(12));
  });

  test("finds the same items from blocks in WebAssembly and in JavaScript", () => {
    const property = fc.property(fc.oneof(denseGrammars, latentGrammars), sentences(33, 36), (grammar, tokens) => {
      const cells = () => {
        const chart = createParser(grammar, L.boolean).chart(tokens);
        return tokens.flatMap((_, i) => [chart.cell(0, i), chart.cell(i, tokens.length)]);
      };
      const compiled = cells();
      const forbidding = forbidWebAssembly();
      expect(cells()).toEqual(compiled);
      forbidding.mockRestore();
    });
    fc.assert(property, seeded(4));
  });

  test("is inlined as its source compiles", async () => expect(MODULES).toEqual(await compileAll()), 120_000);
});

describe("no fast path falls back in silence:", () => {
  const grammar = parseGrammar("S -> S S [0.3] | S [0.1] | 'a' S 'b' [0.1] | 'a' [0.25] | 'b' [0.25]");
  const tokens = [..."abaabbab".repeat(10)];
  const real = { zero: 0, one: 1, plus: (a, b) => a + b, times: (a, b) => a * b, fromRule: (rule) => rule.weight };
  const pair = {
    zero: [0, 0],
    one: [1, 0],
    fromRule: ({ weight }) => [weight, weight],
    unboxed: true,
    plus: (a, b) => [a[0] + b[0], a[1] + b[1]],
    times: (a, b) => [a[0] * b[0], a[0] * b[1] + a[1] * b[0]],
  };

  test.each([
    ["inside", inside, ["sum-product"]],
    ["logInside", logInside, ["sum-product"]],
    ["viterbi", viterbi, ["max-product"]],
    ["logViterbi", logViterbi, ["max-plus"]],
    ["tropical", tropical, ["max-plus"]],
    ["a user's number", real, ["1 doubles"]],
    ["a user's pair", pair, ["2 doubles"]],
    ["entropy", L.entropy, ["4 doubles"]],
    ["expectation", L.expectation(() => 1), ["2 doubles"]],
    ["a product", L.product({ logInside, logViterbi }), ["max-plus", "sum-product"]],
  ])("%s", (_, semiring, expected) => {
    const parser = createParser<any>(grammar, semiring);
    for (const pass of ["value", "graph", "outside"])
      expect(watch(() => parser[pass](tokens)).evaluators, pass).toEqual(expected);
  });

  test.each([L.entropy, L.relativeEntropy(() => -1), L.secondOrderExpectation(() => 1)])(
    "statistics call no log or exp for a product",
    (semiring) => {
      const parser = createParser<any>(grammar, semiring);
      const { evaluators, instructions } = watch(() => parser.value(tokens));
      const spies = [vi.spyOn(Math, "exp"), vi.spyOn(Math, "log"), vi.spyOn(Math, "log1p")];
      parser.value(tokens);
      expect(evaluators).toEqual([expect.stringContaining("doubles")]);
      expect(instructions.length).toBeGreaterThan(3000);
      expect(spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0)).toBeLessThan(5 * tokens.length);
    },
  );

  test("boolean writes no instructions", () => {
    expect(watch(() => createParser(grammar, L.boolean).value(tokens))).toMatchObject({
      result: true,
      instructions: [],
    });
  });

  test("a product plans once", () => {
    const begun = vi.spyOn(Planner.prototype, "begin");
    createParser(grammar, L.product({ logInside, logViterbi, entropy: L.entropy })).value(tokens);
    expect(begun).toHaveBeenCalledTimes(1);
  });

  test("long rows are single instructions, and a dense grammar is tensors", () => {
    const { instructions } = watch(() => createParser(grammar, logInside).value(tokens));
    expect(
      instructions.some(
        (one) => one[Instruction.operation] === Operation.factorRight && one[Instruction.fullWords] === 2,
      ),
    ).toBe(true);
    for (const dense of fc.sample(denseGrammars, seeded(3)))
      expect(watch(() => createParser(dense, logInside).outside([..."abab"])).operations).toContain(
        Operation.combineBlock,
      );
  });

  test("one very low span score on a long input keeps the vector evaluator", () => {
    const [fast, slow] = [logInside, plainly(logInside)].map((semiring) => {
      const parser = createParser(grammar, semiring);
      return watch(() =>
        parser.value(tokens, L.spanWeights(parser, [{ label: "S", start: 3, end: 9, logWeight: -300 }])),
      );
    });
    expect(fast.result).toBeCloseTo(slow.result, 9);
    expect(fast.evaluators.filter((kind) => kind !== "padded-sum")).toEqual(["sum-product"]);
  });

  describe("where one item is far too light beside the others,", () => {
    // Z weighs less than 1e-300 times as much as S over the same span, and the other rules stay as likely as they were.
    const light = parseGrammar("S -> S S [0.3] | Z 'b' [0.1] | 'a' [0.3] | 'b' [0.3]\nZ -> S S [1e-305]");

    test("expected counts keep the vector evaluator", () => {
      const { result, evaluators } = watch(() => L.expectedCounts(createParser(light, logInside), [tokens]));
      expect(evaluators).toEqual(["padded-sum", "sum-product"]);
      expect([...result.rules]).toEqual([79, 0, 40, 40, 0].map((count) => expect.closeTo(count, 9)));
    });

    test("even if another is 1e40 times too heavy", () => {
      const grammar = new L.Grammar([...light.rules, ...parseGrammar("S -> H 'a' [1e-300]\nH -> 'b' [1e40]").rules]);
      const { result, evaluators } = watch(() => createParser(grammar, logInside).value(tokens));
      expect(evaluators).toEqual(["padded-sum", "sum-product"]);
      expect(result).toBeCloseTo(createParser(light, plainly(logInside)).value(tokens), 9);
    });

    test("so does viterbi", () => {
      const { result, evaluators } = watch(() => createParser(light, viterbi).value(tokens));
      expect(evaluators).toEqual(["max-product", "padded-max"]);
      expect(result / 0.3 ** 159).toBeCloseTo(1, 12);
    });

    test("unless the best parse has that item", () => {
      // Z begins at 1e-400 times A, which is 0 in doubles, and overtakes A at the 21st b.
      const grammar = parseGrammar(`S -> A | Z
        A -> A 'a' | A 'b' [1e-10] | 'a'
        Z -> X 'b' [1e-200] | Z 'b' [1e10]
        X -> A [1e-200]`);
      const { result, evaluators } = watch(() =>
        createParser(grammar, viterbi).value([..."a".repeat(60), ..."b".repeat(22)]),
      );
      expect(result / 1e-190).toBeCloseTo(1, 12);
      expect(evaluators).toContain("2 doubles");
    });
  });

  test("large counts are residues in vectors, and come out exact", () => {
    const parser = createParser(parseGrammar("S -> S S | 'a'"), L.counting);
    let catalan = 1n;
    for (let n = 1; n <= 200; catalan = (catalan * BigInt(4 * n - 2)) / BigInt(++n)) {
      if (![1, 30, 31, 32, 33, 90, 200].includes(n)) continue;
      const { result, evaluators } = watch(() => parser.value(Array(n).fill("a")));
      expect(result).toBe(catalan);
      expect(evaluators).toEqual(catalan < 2n ** 53n ? ["sum-product"] : ["modular", "sum-product"]);
    }
  });
});

test("counts equal those in bigints, on random grammars with values on spans", () => {
  const property = fc.property(
    fc.oneof(grammars, ambiguousGrammars),
    sentences(20, 45),
    fc.boolean(),
    (given, tokens, weighSpans) => {
      // Without its empty and unit rules, a grammar is likely to have a count that is large but finite.
      const grammar = new L.Grammar(
        given.rules.filter(({ rhs }, i) => rhs.length > 1 || rhs[0]?.terminal || i === 9),
        { start: "S" },
      );
      const options = weighSpans
        ? { spanValue: (_, start, end) => [undefined, 0n, 3n ** 50n][(start + 2 * end) % 7] }
        : {};
      const [fast, slow] = [L.counting, plainly(L.counting)].map((semiring) =>
        createParser(grammar, semiring).value(tokens, options),
      );
      expect(fast).toBe(slow);
    },
  );
  fc.assert(property, seeded(30));
});
