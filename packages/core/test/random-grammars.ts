import fc from "fast-check";
import { Grammar } from "@semichart/core";

export const LABELS = ["S", "A", "B", "C"];

export const labelsOf = ({ rules }) => [
  ...new Set([
    ...LABELS,
    ...rules.flatMap(({ lhs, rhs }) => [lhs, ...rhs.filter((symbol) => typeof symbol === "string")]),
  ]),
];

const terminal = (token) => ({ terminal: token });

function grammarsOver(labels, minLength, maxLength) {
  const word = fc.constantFrom("a", "b").map(terminal);
  const symbol = fc.oneof({ arbitrary: fc.constantFrom(...labels), weight: 3 }, { arbitrary: word, weight: 2 });
  const rule = fc.record({
    lhs: fc.constantFrom(...labels),
    rhs: fc.oneof(fc.array(symbol, { maxLength: 2 }), fc.array(symbol, { maxLength: 4 }), fc.tuple(word)),
    weight: fc.integer({ min: 1, max: 9 }),
  });
  return fc.array(rule, { minLength, maxLength, size: "max" }).map((rules) => {
    const total = (lhs) => rules.reduce((sum, other) => sum + (other.lhs === lhs ? other.weight : 0), 0);
    const scaled = rules.map(({ lhs, rhs, weight }) => ({ lhs, rhs, weight: (0.4 * weight) / total(lhs) }));
    return new Grammar(scaled, { start: "S" });
  });
}

/** Small grammars with empty rules, cycles, long rules and repeats. Each symbol's weights sum to 0.4, so sums converge. */
export const grammars = grammarsOver(LABELS, 4, 12);

/** The same, with more symbols than a machine word has bits. */
export const largeGrammars = grammarsOver([...LABELS, ...Array.from({ length: 45 }, (_, i) => `N${i}`)], 150, 400);

export const sentences = (minLength, maxLength) =>
  fc.array(fc.constantFrom("a", "b"), { minLength, maxLength, size: "max" });

/** Settings for fast-check. Set SEMICHART_RUNS to multiply the number of runs. */
export const seeded = (runs) => ({ seed: 1965, numRuns: runs * Number(process.env.SEMICHART_RUNS ?? 1) });

export function* spans(length) {
  for (let start = 0; start <= length; start++) for (let end = start; end <= length; end++) yield [start, end];
}

export const near = (a, b, tolerance = 1e-9) =>
  a === b || Math.abs(a - b) <= tolerance * Math.min(Math.abs(a), Math.abs(b));

/** A random grammar with some rules added, so that every sentence has parses, and long ones have long rows. */
export const ambiguousGrammars = grammars.map(
  ({ rules }) =>
    new Grammar([
      { lhs: "S", rhs: ["S", "A"], weight: 0.3 },
      { lhs: "A", rhs: ["S", "S"], weight: 0.2 },
      ...["a", "b"].flatMap((token) => ["S", "A"].map((lhs) => ({ lhs, rhs: [terminal(token)], weight: 0.2 }))),
      ...rules,
    ]),
);

/**
 * Nine phrases and eight tags with every binary rule, under a start symbol that predicts few of them at first. Up to a
 * tenth of the weights are 0.
 */
export const denseGrammars = fc
  .array(fc.integer({ min: -10, max: 99 }), { minLength: 97, maxLength: 97 })
  .map((numbers) => {
    const [phrases, tags] = [[..."ABCDEFGHI"], [..."MNOPQXYZ"]];
    const symbols = [...phrases, ...tags];
    const rules = [
      { lhs: "S", rhs: ["X", "A"] },
      { lhs: "S", rhs: ["Y", "T"] },
      { lhs: "A", rhs: ["B"] },
      ...symbols.map((left) => ({ lhs: "T", rhs: [left, "B"] })),
      ...phrases.flatMap((lhs) => symbols.flatMap((left) => symbols.map((right) => ({ lhs, rhs: [left, right] })))),
      ...["Xa", "Yb", "Za", "Zb", "Ma", "Nb", "Oa", "Pb", "Qa"].map(([lhs, token]) => ({
        lhs,
        rhs: [terminal(token)],
      })),
    ];
    const weightAt = (i) => (i % 97 < 10 ? Math.max(0, numbers[i % 97] - 50) : 1 + Math.abs(numbers[i % 97])) / 1000;
    return new Grammar(rules.map((rule, i) => ({ ...rule, weight: weightAt(i + 10) })));
  });

/** A grammar in which each symbol but `start` is split into so many parts. `keep` says which binary rules stay. */
export function splitSymbols({ rules, start }, parts, keep = (_index) => true) {
  const partsOf = (symbol) =>
    typeof symbol !== "string" || symbol === start ? [symbol] : Array.from({ length: parts }, (_, i) => symbol + i);
  const split = rules.flatMap(({ lhs, rhs, weight }) =>
    [lhs, ...rhs]
      .reduce((heads, symbol) => heads.flatMap((head) => partsOf(symbol).map((part) => [...head, part])), [[]])
      .map(([lhs, ...rhs]) => ({ lhs, rhs, weight: weight / parts ** rhs.length })),
  );
  const varied = split.map((rule, i) => ({ ...rule, weight: (rule.weight * (3 + (i % 7))) / 6 }));
  return new Grammar(
    varied.filter(({ rhs }, i) => rhs.length !== 2 || keep(i)),
    { start },
  );
}

/**
 * Grammars like those with latent symbols: seven phrases and seven tags in five parts each, where a symbol has only a
 * few of the possible rules, and a third of the split rules are missing. Some rules are empty, cyclic or repeated.
 */
export const latentGrammars = fc.array(fc.nat(6), { minLength: 97, maxLength: 97 }).map((numbers) => {
  const [phrases, tags] = [[..."ABCDEFG"], [..."TUVWXYZ"]];
  const kinds = [phrases, tags].flatMap((lefts) => [phrases, tags].map((rights) => [lefts, rights]));
  const binary = kinds.flatMap(([lefts, rights], kind) =>
    Array.from({ length: 21 }, (_, i) => ({
      lhs: phrases[i % 7],
      rhs: [lefts[numbers[21 * kind + i]], rights[(numbers[96 - i] + kind + i) % 7]],
    })),
  );
  const rules = [
    ...["A", "C"].map((phrase) => ({ lhs: "S", rhs: [phrase] })),
    ...["AB", "BA", "CZ", "G"].map(([lhs, ...rhs]) => ({ lhs, rhs })),
    ...["Ta", "Ua", "Va", "Vb", "Wb", "Xb", "Ya", "Zb"].map(([lhs, token]) => ({ lhs, rhs: [terminal(token)] })),
    ...binary,
    binary[0],
  ];
  const base = { start: "S", rules: rules.map((rule) => ({ ...rule, weight: 0.06 })) };
  return splitSymbols(base, 5, (index) => (index + numbers[index % 97]) % 3 > 0);
});
