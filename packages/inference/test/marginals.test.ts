import { createParser, CycleError, treeFromRules } from "@semichart/core";
import { parseGrammar } from "@semichart/formats";
import { marginals } from "@semichart/inference";
import { inside, logInside } from "@semichart/inside";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases, check, enumeratedCases, expectClose, expectCloseMaps, grammars, meanCounts } from "./support.js";
import { sentences, spansOf, sum, summing, words } from "./support.js";

const spanCounts = ({ spans }) => new Map(spans.map((s) => [`${s.label} ${s.start} ${s.end}`, s.expected]));
const ruleCounts = ({ rules }) => new Map(rules.map(({ index, expected }) => [index, expected]));

test("span and rule counts equal those of the enumerated derivations", () => {
  expect(enumeratedCases.length).toBeGreaterThan(50);
  for (const { grammar, tokens, derivations } of enumeratedCases) {
    const found = marginals(summing(grammar), tokens);
    const spans = ({ rules }) => spansOf(treeFromRules(rules.map((index) => grammar.rules[index])));
    expectCloseMaps(spanCounts(found), meanCounts(derivations, spans));
    expectCloseMaps(
      ruleCounts(found),
      meanCounts(derivations, ({ rules }) => rules),
    );
  }
});

function expectGradient(grammar, tokens) {
  const counts = ruleCounts(marginals(summing(grammar), tokens));
  const step = 1e-5;
  for (const { index } of grammar.rules) {
    const nudged = (by) => grammar.reweight((rule) => rule.weight * Math.exp(rule.index === index ? by : 0));
    const slope = (summing(nudged(step)).value(tokens) - summing(nudged(-step)).value(tokens)) / (2 * step);
    expectClose(counts.get(index) ?? 0, slope, 1e-6);
  }
}

test("on the cyclic cases, rule counts equal finite differences of logInside", () => {
  // At a critical point, a nudge upwards diverges.
  const smooth = cases.filter((c) => c.cyclic && Number.isFinite(c.logInside) && !c.name.startsWith("critical"));
  expect(smooth.length).toBeGreaterThan(20);
  for (const { grammar, tokens } of smooth) expectGradient(grammar, tokens);
});

test("on random grammars, rule counts are the gradient, and add up to the span counts", () => {
  check(
    fc.property(grammars, sentences, (grammar, tokens) => {
      const { logInside, spans, rules } = marginals(summing(grammar), tokens);
      fc.pre(logInside > -Infinity);
      expectGradient(grammar, tokens);
      for (const label of ["S", "A", "B"])
        expectClose(
          sum(spans.filter((span) => span.label === label).map(({ expected }) => expected)),
          sum(rules.filter(({ index }) => grammar.rules[index].lhs === label).map(({ expected }) => expected)),
        );
    }),
  );
});

test("a loop of weight p is taken p / (1 - p) times", () => {
  const found = marginals(summing("S -> S [0.75] | 'a' [0.25]"), ["a"]);
  expectCloseMaps(spanCounts(found), new Map([["S 0 1", 4]]));
  expectClose(ruleCounts(found).get(0), 3);
});

test("at a critical point the weight is finite and the counts are not", () => {
  const { logInside, rules } = marginals(summing("S -> S S [0.5] | [0.5]"), []);
  expectClose(logInside, 0, 1e-7);
  expect(rules.map(({ expected }) => expected)).toEqual([Infinity, Infinity]);
});

test("a weight of 1e-4000 does not underflow", () => {
  const found = marginals(summing("S -> 'a' S [1e-100] | 'a' S [3e-100] | [1]"), Array(40).fill("a"));
  expectClose(found.logInside, 40 * Math.log(4e-100));
  expectCloseMaps(ruleCounts(found), new Map([10, 30, 1].entries()));
});

test("weights may be log scores", () => {
  const parser = createParser(parseGrammar("S -> 'a' [900000] | A [900001]\nA -> 'a' [-1]"), {
    ...logInside,
    fromRule: (rule) => rule.weight,
  });
  expectCloseMaps(ruleCounts(marginals(parser, ["a"])), new Map([0.5, 0.5, 0.5].entries()));
});

test("what only a parse of weight 0 uses is left out", () => {
  const found = marginals(summing("S -> A [0] | 'a' [0.5]\nA -> 'a' [1]"), ["a"]);
  expectCloseMaps(spanCounts(found), new Map([["S 0 1", 1]]));
  expectCloseMaps(ruleCounts(found), new Map([[1, 1]]));
});

test("no parse, a divergent sum and the wrong semiring are each told apart", () => {
  expect(marginals(summing("S -> 'a'"), words("a a"))).toEqual({ logInside: -Infinity, spans: [], rules: [] });
  expect(() => marginals(summing("S -> S | 'a'"), ["a"])).toThrow(CycleError);
  expect(() => marginals(createParser(parseGrammar("S -> 'a'"), inside), ["a"])).toThrow(/needs a parser in logInside/);
});

test("a divergent loop that no parse uses does no harm", () => {
  const found = marginals(summing("S -> 'a' 'b' [0.5] | L 'c' [0.5]\nL -> L [2] | 'a' [1]"), words("a b"));
  expectCloseMaps(ruleCounts(found), new Map([[0, 1]]));
});

test("in a long sentence, a span's share is a ratio of Catalan numbers", () => {
  const trees = (width) => (width === 1 ? 1 : (trees(width - 1) * (4 * width - 6)) / width);
  const { spans } = marginals(summing("S -> S S [1e-30] | 'a' [1]"), Array(70).fill("a"));
  expect(spans).toHaveLength((70 * 71) / 2);
  for (const { start, end, expected } of spans)
    expectClose(expected / ((trees(end - start) * trees(71 - end + start)) / trees(70)), 1);
});

test("span counts follow a caller's own wrapper of the outside values", () => {
  const parser = summing(parseGrammar("S -> A A\nA -> A A [0.5] | 'a' [0.5]"));
  const withoutS = (values) => ({ ...values, items: () => values.items().filter(({ label }) => label !== "S") });
  const wrapped = { ...parser, outside: (...given) => withoutS(parser.outside(...given)) };
  const tokens = [..."aaa"];
  const { spans } = marginals(wrapped, tokens);
  expect(spans).toEqual(marginals(parser, tokens).spans.filter(({ label }) => label !== "S"));
  expectClose(spanCounts({ spans }).get("A 0 2"), 0.5);
});
