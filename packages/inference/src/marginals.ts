import type { Input, Outside, OutsideItem, ParseOptions, Parser, RuleSpan } from "@semichart/core";
import { expectSemiring, hasDistribution } from "./checks.js";
import type { ConstrainedParser } from "./constrained-parser.js";
import { withHelperSpans } from "./helper-spans.js";
import type { PairMarginal } from "./pairs/most-accurate.js";
import { checkTokenPositions, pairingRules } from "./pairs/pairs.js";
import { bySpan } from "./spans.js";

/** How often a parse has a constituent, on average. Only an empty one, or one on a cycle, can exceed 1. */
export interface SpanMarginal {
  /** The constituent's nonterminal. */
  readonly label: string;
  /** The position before its first token. */
  readonly start: number;
  /** The position after its last token. */
  readonly end: number;
  /** Its expected count. */
  readonly expected: number;
}

/** How often a parse uses a rule over one span, on average. */
export interface RuleSpanMarginal {
  /** The rule's index. */
  readonly index: number;
  /** Where its left side begins. */
  readonly start: number;
  /** Where its left side ends. */
  readonly end: number;
  /** Its expected count there. */
  readonly expected: number;
}

/** Expected counts under the distribution that gives each parse of one input its share of the total weight. */
export interface Marginals {
  /** The natural log of the total weight. With no parse it is `-Infinity`, and the lists are empty. */
  readonly logInside: number;
  /** Each constituent of a parse whose weight is above 0, by start and then by end. */
  readonly spans: SpanMarginal[];
  /** Each rule that such a parse uses, by index. Its count is the gradient of `logInside` by its log weight. */
  readonly rules: {
    /** The rule's index. */
    readonly index: number;
    /** How often a parse uses the rule, on average. */
    readonly expected: number;
  }[];
  /** With the option `ruleSpans`: each rule at each span where such a parse uses it, by start, end and index. */
  readonly ruleSpans?: RuleSpanMarginal[];
  /** With the option `pairs`: each two tokens that such a parse pairs, by `first` and then by `last`. */
  readonly pairs?: PairMarginal[];
}

/** Options for {@link marginals}. */
export interface MarginalsOptions extends ParseOptions<number> {
  /** `false` leaves `spans` empty, which saves time where only other counts are needed. Default: `true`. */
  readonly spans?: boolean;
  /** Also counts each rule at each span. That takes longer than the parse. Default: `false`. */
  readonly ruleSpans?: boolean;
  /** Also gives the probability of each pair. A rule that begins and ends with a terminal pairs them. Default: `false`. */
  readonly pairs?: boolean;
}

/**
 * The expected count of each labelled span and of each rule. Throws a {@link CycleError} if the total weight diverges.
 *
 * @param parser - In `logInside`.
 */
export function marginals(
  parser: Pick<Parser<number>, "grammar" | "semiring" | "outside">,
  input: Input<number>,
  { spans = true, ruleSpans, pairs, ...options }: MarginalsOptions = {},
): Marginals {
  expectSemiring(parser, "logInside", "marginals");
  const source = ruleSpans || pairs ? withHelperSpans(parser as ConstrainedParser<number>) : parser;
  const values = source.outside(input, { ...options, ignoreNegligible: true });
  if (pairs) checkTokenPositions(input);
  const logInside = values.value;
  if (!hasDistribution(logInside))
    return { logInside, spans: [], rules: [], ...(ruleSpans && { ruleSpans: [] }), ...(pairs && { pairs: [] }) };

  const result = { logInside, spans: spans ? spanCounts(values) : [], rules: ruleCounts(values) };
  if (!ruleSpans && !pairs) return result;
  const isPairing = pairingRules(parser.grammar);
  const totals = values.ruleSpans(ruleSpans ? undefined : ({ index }) => isPairing.has(index));
  return {
    ...result,
    ...(ruleSpans && { ruleSpans: ruleSpanCounts(totals, logInside) }),
    ...(pairs && { pairs: pairCounts(totals, isPairing, logInside) }),
  };
}

function spanCounts(values: Outside<number>): SpanMarginal[] {
  const total = values.value;
  const countOf = ({ label, start, end, inside, outside }: OutsideItem<number>) =>
    inside === -Infinity || outside === -Infinity
      ? undefined
      : { label, start, end, expected: Math.exp(inside + outside - total) };
  const spans = values.items(countOf);
  let count = 0;
  for (const listed of spans) {
    // The caller's own wrapper of `items` may not pass `countOf` on.
    const span = listed && ("expected" in listed ? listed : countOf(listed));
    if (!span) continue;
    // A parser with required brackets may list a constituent in parts, one after another.
    const last = count > 0 ? spans[count - 1] : undefined;
    if (last?.label === span.label && last.start === span.start && last.end === span.end)
      last.expected += span.expected;
    else spans[count++] = span;
  }
  spans.length = count;
  return spans as SpanMarginal[];
}

function ruleCounts(values: Outside<number>): Marginals["rules"] {
  const rules: Marginals["rules"] = [];
  for (const index of values.usedRules()) {
    const logTotal = values.rule(index);
    if (logTotal > -Infinity) rules.push({ index, expected: Math.exp(logTotal - values.value) });
  }
  return rules;
}

const ruleSpanCounts = (totals: readonly RuleSpan<number>[], logInside: number): RuleSpanMarginal[] =>
  totals
    .filter(({ total }) => total > -Infinity)
    .map(({ index, start, end, total }) => ({ index, start, end, expected: Math.exp(total - logInside) }))
    .sort((a, b) => bySpan(a, b) || a.index - b.index);

/** Adds up the counts of the pairing rules at each span. The totals come in order of their spans. */
function pairCounts(totals: readonly RuleSpan<number>[], isPairing: ReadonlySet<number>, logInside: number) {
  const pairs: { first: number; last: number; expected: number }[] = [];
  for (const { index, start, end, total } of totals) {
    if (total === -Infinity || !isPairing.has(index)) continue;
    const expected = Math.exp(total - logInside);
    const pair = pairs[pairs.length - 1];
    if (pair?.first === start && pair.last === end - 1) pair.expected += expected;
    else pairs.push({ first: start, last: end - 1, expected });
  }
  return pairs;
}
