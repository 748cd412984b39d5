import { InputError, resolveSemiring } from "@semichart/core";
import type { Hypergraph, Input, Lattice, Outside, OutsideItem, OutsideOptions, RuleSpan, Span } from "@semichart/core";
import type { ConstrainedParser } from "./constrained-parser.js";
import { listingHelpers, withHelperSpans } from "./helper-spans.js";
import { bySpan } from "./spans.js";
import { statable } from "./weights.js";

/** An input with extra positions that enforce a constraint. */
export interface MarkedInput<T> {
  readonly lattice: Lattice<T>;
  /** For each position, the user's. */
  readonly origin: readonly number[];
  /** The positions that stand for one of the user's, where a constituent may begin or end. */
  copiesOf(position: number): number[];
}

/** A sentence as a lattice with one path. A lattice stays as it is. */
export const asLattice = <T>(input: Input<T>): Lattice<T> =>
  "arcs" in input
    ? input
    : { length: input.length, arcs: input.map((token, start) => ({ start, end: start + 1, token })) };

/** A parser that marks each input before it parses it. Its options and its answers are in the input's own positions. */
export function markingParser<T>(
  given: ConstrainedParser<T>,
  mark: (input: Input<T>) => MarkedInput<T>,
): ConstrainedParser<T> {
  const parser = withHelperSpans(given);
  const { grammar, semiring } = parser;
  const { zero, plus } = resolveSemiring(semiring);

  function marked(input: Input<T>, { spanValue, noCrossing, ...others }: OutsideOptions<T> = {}) {
    const { lattice, origin, copiesOf } = mark(input);
    // The kernel never sees these spans, so it cannot check them.
    for (const { start, end } of noCrossing ?? [])
      if (!(Number.isInteger(start) && Number.isInteger(end) && 0 <= start && start <= end && end <= input.length))
        throw new InputError(`there is no span from ${start} to ${end} in an input of length ${input.length}`);
    /** The spans of the marked lattice that stand for one span of the input, the widest first. */
    const spansFor = ({ start, end }: Span) =>
      copiesOf(start).flatMap((from) =>
        copiesOf(end)
          .toReversed()
          .flatMap((to) => (from <= to ? { start: from, end: to } : [])),
      );
    const moved = (label: string, from: number, to: number) => {
      const [start, end] = [origin[from], origin[to]];
      return noCrossing?.some((span) => crosses(span, { start, end }))
        ? statable(zero)
        : spanValue?.(label, start, end);
    };
    const spans = noCrossing?.length ? undefined : spanValue?.spans?.flatMap(spansFor);
    const options: OutsideOptions<T> =
      spanValue || noCrossing?.length ? { ...others, spanValue: Object.assign(moved, { spans }) } : others;
    const restored = <Part extends Span>(part: Part): Part => ({
      ...part,
      start: origin[part.start],
      end: origin[part.end],
    });
    return { lattice, options, origin, spansFor, restored };
  }

  function graph(input: Input<T>, given?: OutsideOptions<T>): Hypergraph<T> {
    const { lattice, options, origin, spansFor, restored } = marked(input, given);
    const inner = parser.graph(lattice, options);
    return {
      ...inner,
      find: (label, start, end) =>
        spansFor({ start, end })
          .map((span) => inner.find(label, span.start, span.end))
          .find((node) => node !== undefined),
      start: (node) => origin[inner.start(node)],
      end: (node) => origin[inner.end(node)],
      edges: (node, keep) =>
        inner.edges(node, keep).map((edge) => (edge.arc ? { ...edge, arc: restored(edge.arc) } : edge)),
    };
  }

  function outside(input: Input<T>, given?: OutsideOptions<T>): Outside<T> {
    const { lattice, options, spansFor, restored } = marked(input, given);
    const inner = parser.outside(lattice, options);
    return {
      ...inner,
      get: (label, start, end) =>
        spansFor({ start, end }).reduce((sum, span) => plus(sum, inner.get(label, span.start, span.end)), zero),
      items: <R>(convert = (item: OutsideItem<T>) => item as R) =>
        inner
          .items()
          .map(restored)
          .sort((a, b) => bySpan(a, b) || Number(a.label > b.label) - Number(a.label < b.label))
          .map((item) => convert(item)),
      ruleSpans(wanted) {
        const joined: RuleSpan<T>[] = [];
        for (const part of inner
          .ruleSpans(wanted)
          .map(restored)
          .sort((a, b) => bySpan(a, b) || a.index - b.index)) {
          const isSame = joined.length > 0 && bySpan(joined.at(-1)!, part) === 0 && joined.at(-1)!.index === part.index;
          joined.push(isSame ? { ...part, total: plus(joined.pop()!.total, part.total) } : part);
        }
        return joined;
      },
    };
  }

  function value(input: Input<T>, given?: OutsideOptions<T>): T {
    const { lattice, options } = marked(input, given);
    return parser.value(lattice, options);
  }

  return listingHelpers({ grammar, semiring, value, graph, outside });
}

/** Whether two spans overlap without either holding the other. */
const crosses = (a: Span, b: Span) =>
  (a.start < b.start && b.start < a.end && a.end < b.end) || (b.start < a.start && a.start < b.end && b.end < a.end);
