import type { Structure } from "../compile/structure.js";
import { checkSpan, type Enclosure, type Lattice, type ParseOptions, type Span } from "../input.js";
import { Table } from "../planner/layout.js";
import type { Semiring } from "../semiring.js";
import { ItemKeys } from "./item-key.js";

/** What the caller said of an item, and the cell that holds it; or -1 for a veto. */
interface Noted {
  readonly value: unknown;
  readonly cell: number;
}

/** The caller's span values and brackets, for one input. */
export class SpanValues {
  /** Only what later passes need: the answers that were not `one`. */
  private readonly noted = new Map<number, Noted>();
  private readonly spanValue: ParseOptions<unknown>["spanValue"];
  /** By end, the starts about which the caller has anything to say, if it has listed them. */
  private readonly askedStarts: Map<number, number[]> | undefined;
  private readonly noCrossing: readonly Span[];
  private readonly keys: ItemKeys;
  /** By the end of their outer spans. */
  private readonly enclosures = new Map<number, Enclosure[]>();

  constructor(
    private readonly structure: Structure,
    private readonly semiring: Semiring<unknown>,
    { spanValue, noCrossing = [] }: ParseOptions<unknown>,
    { length, enclosures = [] }: Lattice<unknown>,
    private readonly keepsAll: boolean,
  ) {
    for (const { start, end } of noCrossing) checkSpan(start, end, length);
    [this.spanValue, this.noCrossing, this.keys] = [spanValue, noCrossing, new ItemKeys(length)];
    for (const enclosure of enclosures) append(this.enclosures, enclosure.outer.end, enclosure);
    if (spanValue && !spanValue.spans) return;
    const byEnd = (this.askedStarts = new Map<number, number[]>());
    for (const { start, end } of [...(spanValue?.spans ?? []), ...enclosures.map(({ outer }) => outer)])
      if (start >= 0 && start < end) append(byEnd, end, start);
  }

  /** The enclosures whose outer spans end here. */
  enclosuresTo(end: number): readonly Enclosure[] | undefined {
    return this.enclosures.get(end);
  }

  /** The span that an item is carried over from, if it is. */
  innerSpan(symbol: number, start: number, end: number): Span | undefined {
    if (this.enclosures.size === 0 || !this.structure.labelled[symbol]) return undefined;
    const label = this.structure.labels[symbol]!;
    return this.enclosures.get(end)?.find(({ outer, labels }) => outer.start === start && (labels?.has(label) ?? true))
      ?.inner;
  }

  /** Sets the planner's masks for the column that ends at `end`. */
  mask(ints: Int32Array, end: number): void {
    const [asked, barred, word] = [ints[Table.asked], ints[Table.barred], (end - 1) >> 5];
    if (this.askedStarts) {
      for (const start of this.askedStarts.get(end - 1) ?? []) ints[asked + (start >> 5)] = 0;
      for (const start of this.askedStarts.get(end) ?? []) ints[asked + (start >> 5)] |= 1 << start;
    } else ints[asked + word] = -1;
    if (this.noCrossing.length === 0) return;
    ints.fill(0, barred, barred + word + 1);
    const bar = (from: number, to: number) => {
      for (let start = from; start < to; start = (start | 31) + 1)
        ints[barred + (start >> 5)] |= (-1 << start) & (-1 >>> Math.max(0, (start | 31) + 1 - to));
    };
    for (const bracket of this.noCrossing)
      if (bracket.end < end) bar(bracket.start + 1, bracket.end);
      else if (bracket.start < end && end < bracket.end) bar(0, bracket.start);
  }

  /** The caller's value for an item, or `undefined` if it changes nothing. */
  ask(symbol: number, start: number, end: number): unknown {
    const known = this.noted.size > 0 ? this.at(symbol, start, end) : undefined;
    if (known) return known.value;
    const { spanValue } = this;
    const value = spanValue?.(this.structure.labels[symbol]!, start, end);
    return value === this.semiring.one ? undefined : value;
  }

  isVeto(value: unknown): boolean {
    return value === this.semiring.zero;
  }

  note(symbol: number, start: number, end: number, value: unknown, cell: number): void {
    if (this.keepsAll || this.structure.cycleOf[symbol] >= 0)
      this.noted.set(this.keys.of(symbol, start, end), { value, cell });
  }

  at(symbol: number, start: number, end: number): Noted | undefined {
    return this.noted.get(this.keys.of(symbol, start, end));
  }

  /** Calls `visit` for each item that was given a value. */
  forEach(visit: (symbol: number, start: number, end: number, cell: number) => void): void {
    const { keys } = this;
    for (const [key, { cell }] of this.noted)
      if (cell >= 0) visit(keys.symbol(key), keys.start(key), keys.end(key), cell);
  }
}

function append<Item>(lists: Map<number, Item[]>, key: number, item: Item): void {
  if (lists.has(key)) lists.get(key)!.push(item);
  else lists.set(key, [item]);
}
