import { describe, expect, test } from "vitest";
import { boolean, counting, createParser, CycleError, formatTree, Grammar, InputError, inside } from "../../index.js";
import { LimitError, parseGrammar, SemiringError, treeFromRules } from "../../index.js";

const sums = { zero: 0, one: 1, plus: (a, b) => a + b, times: (a, b) => a * b, fromRule: (rule) => rule.weight };
const binary = parseGrammar("S -> S S [2] | 'a' [3]");
const as = (count) => Array(count).fill("a");

describe("a user's semiring", () => {
  test.each(Object.keys(sums))("is refused by name when it lacks %s", (member) => {
    const lacking = Object.fromEntries(Object.entries(sums).filter(([name]) => name !== member));
    expect(() => createParser(binary, lacking)).toThrow(`no member "${member}"`);
  });

  test("may be an instance whose methods use this", () => {
    class Modular {
      zero = 0;
      one = 1;
      modulus = 7;
      plus(a, b) {
        return (a + b) % this.modulus;
      }
      times(a, b) {
        return (a * b) % this.modulus;
      }
      fromRule(rule) {
        return rule.weight % this.modulus;
      }
    }
    expect(createParser(binary, new Modular()).value(as(3))).toBe((2 * 2 ** 2 * 3 ** 3) % 7);
  });

  test("may start from numbers and go on to other types", () => {
    const exact = (operate) => (a, b) => {
      const result = operate(BigInt(a), BigInt(b));
      return result < 100n ? Number(result) : result;
    };
    const growing = { ...sums, plus: exact((a, b) => a + b), times: exact((a, b) => a * b) };
    expect(createParser(binary, growing).value(as(3))).toBe(216n);
  });

  test.each([
    ["gives NaN", () => NaN, "NaN"],
    ["throws", () => JSON.parse("{"), "the semiring threw"],
  ])("that %s is reported, and leaves the parser fit to use", (_, fault, message) => {
    const parser = createParser(binary, { ...sums, times: (a, b) => (a * b > 1000 ? fault() : a * b) });
    expect(() => parser.value(as(6))).toThrow(SemiringError);
    expect(() => parser.chart(as(6))).toThrow(message);
    expect(parser.value(as(3))).toBe(216);
  });

  test("that multiplies 0 by Infinity is reported in prefix weights too", () => {
    // The total weight of S is infinite, and the weight of two tokens 'a' underflows.
    const state = createParser(parseGrammar("S -> S S [1e-290] | 'b' S [1.5] | 'a' [1e-200]"), sums).incremental();
    for (const token of "aa") state.push(token);
    expect(() => state.next()).toThrow("NaN");
    state.push("b");
    expect(() => state.prefix()).toThrow("NaN");
    expect(state.value()).toBe(0);
  });

  test("has the rule that it refuses named", () => {
    expect(() => createParser(parseGrammar("S -> 'a'\nS -> 'b' [-1]"), inside)).toThrow("S -> 'b' [-1] (line 2)");
  });

  test("is refused when a spread leaves it a star for other operations", () => {
    const loop = parseGrammar("S -> S [0.5] | 'a'");
    const starred = { ...sums, star: (a) => 1 / (1 - a) };
    expect(createParser(loop, starred).value(["a"])).toBe(2);
    expect(() => createParser(loop, { ...starred, plus: Math.max }).value(["a"])).toThrow("star(0.5) is 2");
  });

  test("may itself parse", () => {
    const inner = createParser(binary, sums);
    const nested = { ...sums, times: (a, b) => (a * b * inner.value(as(2))) / 18 };
    expect(createParser(binary, nested).value(as(3))).toBe(216);
  });

  test("can switch rules off in boolean", () => {
    const grammar = parseGrammar("S -> A 'b'\nA -> 'a' [0] | 'c'");
    const parser = createParser(grammar, { ...boolean, fromRule: (rule) => rule.weight > 0 });
    expect([
      parser.value(["a", "b"]),
      parser.value(["c", "b"]),
      createParser(grammar, boolean).value(["a", "b"]),
    ]).toEqual([false, true, true]);
  });

  test("that does not commute has no outside values", () => {
    const words = {
      zero: [],
      one: [""],
      plus: (a, b) => [...a, ...b],
      times: (a, b) => a.flatMap((x) => b.map((y) => x + y)),
    };
    expect(() => createParser(binary, { ...words, fromRule: (rule) => [`${rule.index}`] }).outside(as(2))).toThrow(
      "commutes",
    );
  });
});

describe("a cycle that does not settle", () => {
  test.each([
    ["of unit rules", "S -> 'a' [0.5] | L 'b'\nL -> L | 'a'", "L -> L"],
    ["of empty rules", "S -> 'a' [0.5] | 'a' L 'b'\nL -> L | ", "L -> L"],
    ["that only a dead end reaches", "S -> 'a' [0.5] | L 'b' | 'c' L\nL -> L | 'a'", "L -> L"],
  ])("%s is an error only for the sentences whose parses use it", (_, text, rule) => {
    const parser = createParser(parseGrammar(text), sums);
    expect(parser.value(["a"])).toBe(0.5);
    expect(() => parser.value(["a", "b"])).toThrow(CycleError);
    expect(() => parser.value(["a", "b"])).toThrow(rule);
    expect(parser.value(["a"])).toBe(0.5);
  });
});

describe("input", () => {
  test("matches composed and decomposed accents", () => {
    expect(createParser(parseGrammar("S -> 'caf\u00e9' 'e\u0301'"), boolean).value(["cafe\u0301", "\u00e9"])).toBe(
      true,
    );
  });

  test.each([["a a"], [[1]], [{ length: 1, arcs: [{ start: 1, end: 0, token: "a" }] }], [{ length: -1, arcs: [] }]])(
    "is refused when it is %j",
    (input) => expect(() => createParser(binary, inside).value(input)).toThrow(InputError),
  );

  test("is refused before it is parsed when its chart would be too large", () => {
    const parser = createParser(binary, inside, { maxChartBytes: 2 ** 20 });
    expect(() => parser.value(as(100_000))).toThrow(LimitError);
    expect(() => parser.chart(as(400))).toThrow("maxChartBytes");
    expect(parser.value(as(3))).toBe(216);
  });

  test("may outgrow the first heap, in each kind of heap", () => {
    const grammar = parseGrammar("S -> S 'a' | 'a' S | 'a'");
    const idempotent = { ...sums, plus: Math.max };
    const tokens = as(2200);
    expect(createParser(grammar, idempotent).value(tokens)).toBe(1);
    expect(createParser(grammar.reweight([0.5, 0.5, 1]), inside).value(tokens)).toBeCloseTo(1, 9);
  });
});

test("incremental parses that are used turn about do not disturb each other", () => {
  const parser = createParser(parseGrammar("S -> 'a' S [0.5] | 'b' S [0.25] | [0.25]"), inside);
  const sessions = ["a", "b", "a"].map((token) => ({ token, session: parser.incremental() }));
  for (let length = 1; length <= 70; length++)
    for (const { token, session } of sessions) {
      session.push(token);
      const prefix = (token === "a" ? 0.5 : 0.25) ** length;
      expect([session.prefix(), session.value(), session.next().get("a")]).toEqual([prefix, prefix / 4, prefix / 2]);
    }
});

describe("a grammar", () => {
  test("re-weighted, gives the new values and leaves the old", () => {
    const doubled = binary.reweight((rule) => 2 * rule.weight);
    expect([doubled, binary].map((grammar) => createParser(grammar, inside).value(as(2)))).toEqual([144, 18]);
  });

  test("forgets how a weight was written once the weight is another", () => {
    const { rules } = parseGrammar("S -> 'a' [1/3] | 'b' [2/3]");
    const copy = new Grammar([rules[0], { ...rules[1], weight: 0.5 }]);
    expect(copy.rules.map((rule) => rule.weightText)).toEqual(["1/3", undefined]);
  });

  test("whose start symbol has no rules has no sentences", () => {
    expect([[], as(1)].map((tokens) => createParser(binary.withStart("T"), counting).value(tokens))).toEqual([0n, 0n]);
  });

  test("may be a chain of 20,000 unit rules", () => {
    const chain = Array.from({ length: 20_000 }, (_, i) => ({ lhs: `N${i}`, rhs: [`N${i + 1}`] }));
    const grammar = new Grammar([...chain, { lhs: "N20000", rhs: [{ terminal: "a" }] }]);
    expect(createParser(grammar, counting).value(["a"])).toBe(1n);
    expect(formatTree(treeFromRules(grammar.rules))).toMatch(/^\(N0 \(N1 .* \(N20000 a\){20001}$/);
  });

  test("is refused when a rule is malformed", () => {
    expect(() => new Grammar([{ lhs: "S", rhs: "a" }])).toThrow("rule 0");
    expect(() => new Grammar([{ lhs: "S", rhs: [], weight: NaN }])).toThrow("not a number");
  });
});

test("a tree's brackets and spaces are written so that it reads back in the same shape", () => {
  expect(formatTree({ label: "A(1)", children: [":-)", "a b", { label: "B", children: [] }] })).toBe(
    "(A-LRB-1-RRB- :--RRB- a_b (B))",
  );
});
