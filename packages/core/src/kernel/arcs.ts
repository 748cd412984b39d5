import type { Lookahead, Vocabulary } from "../compile/lookahead.js";
import type { Arc, Enclosure, Lattice } from "../input.js";

export interface Final<T> {
  readonly position: number;
  readonly value?: T;
}

/** An arc as the planner reads it. */
export interface Reading {
  readonly start: number;
  readonly terminals: readonly number[];
  readonly value?: unknown;
}

/** An input in the order in which the kernel goes through it. Arcs and final positions worth `zero` are left out. */
export class Arcs<T> {
  readonly length: number;
  /** In order of end. Those that end at `end` are from `firstInto[end]` up to `firstInto[end + 1]`. */
  readonly all: readonly Arc<T>[];
  readonly firstInto: number[];
  /** In order of position. */
  readonly finals: readonly Final<T>[];
  /** By the start of an enclosure's inner span, the starts of the outer ones. */
  readonly opensFrom = new Map<number, number[]>();
  private readonly enclosures: readonly Enclosure[];
  private read: { vocabulary: Vocabulary; readings: Reading[]; lookaheads: Lookahead[] } | undefined = undefined;

  constructor({ length, arcs, finals = [{ position: length }], enclosures = [] }: Lattice<T>, zero: T) {
    const counts = ({ value }: { value?: T }) => value === undefined || value !== zero;
    const isSorted = arcs.every((arc, i) => i === 0 || arcs[i - 1].end <= arc.end);
    this.length = length;
    this.all = (isSorted ? arcs : arcs.toSorted((a, b) => a.end - b.end)).filter(counts);
    this.finals = finals.filter(counts).sort((a, b) => a.position - b.position);
    this.enclosures = enclosures;
    const firstInto = (this.firstInto = new Array<number>(length + 2).fill(0));
    for (const { end } of this.all) firstInto[end + 1]++;
    for (let end = 0; end <= length; end++) firstInto[end + 1] += firstInto[end];
    for (const { outer, inner } of enclosures)
      this.opensFrom.set(inner.start, [...(this.opensFrom.get(inner.start) ?? []), outer.start]);
  }

  /** A reading for each arc, and for each position what the arcs that leave it allow. */
  readBy(vocabulary: Vocabulary, goal: number) {
    if (this.read?.vocabulary === vocabulary) return this.read;
    const lookaheads = new Array<Lookahead>(this.length + 1).fill(vocabulary.nothing);
    const firstTags = new Array<readonly number[] | undefined>(this.length + 1).fill(undefined);
    const mixed = new Map<number, Set<number>>();
    const tagsAt = (position: number) =>
      mixed.get(position) ?? mixed.set(position, new Set(firstTags[position])).get(position)!;
    const readings = this.all.map(({ start, end, token, value }) => {
      const { terminals, tags, lookahead } = vocabulary.word(token);
      if (firstTags[start]) for (const tag of tags) tagsAt(start).add(tag);
      else {
        firstTags[start] = tags;
        lookaheads[start] = end === this.length ? vocabulary.lookaheadToLast(tags) : lookahead;
      }
      return { start, terminals, value };
    });
    for (const [position, tags] of mixed) lookaheads[position] = vocabulary.lookahead([...tags], -1);
    for (const { position } of this.finals) lookaheads[position] = vocabulary.lookahead([...tagsAt(position)], goal);

    // No arc leaves an outer span's start or an inner span's end. What comes next there is what comes next a little later.
    const later = new Map(
      this.enclosures.flatMap(({ outer, inner }) => [
        [outer.start, inner.start] as const,
        [inner.end, outer.end] as const,
      ]),
    );
    for (const position of [...later.keys()].sort((a, b) => b - a))
      lookaheads[position] = lookaheads[later.get(position)!];
    return (this.read = { vocabulary, readings, lookaheads });
  }
}
