// What the kernel is asked, and what it answers.
import type { Tables } from "../compile/tables.js";
import type { Arcs, Final } from "./arcs.js";
import type { Encoding } from "./encodings.js";
import type { Items } from "./items.js";
import type { SpanValues } from "./spans.js";
import type { Job } from "./valuation.js";

/** What a parse is to produce: the value, the items that a parse may use, those with outside values, or every item. */
export type Extent = "value" | "useful" | "outside" | "complete";

/** An input, and what is wanted of it. Values on its arcs and spans are in the caller's semiring. */
export interface Question {
  readonly arcs: Arcs<unknown>;
  readonly spans: SpanValues | undefined;
  readonly extent: Extent;
  /** Whether items with a negligible share of the total may be inexact. */
  readonly approximate: boolean;
}

/** A final position that a parse reaches, and the cell with the start symbol's value up to it; -1 at position 0. */
export interface Ending extends Final<unknown> {
  readonly cell: number;
}

/** What the planner found, whatever the semiring. */
export interface Plan {
  readonly tables: Tables;
  readonly endings: readonly Ending[];
  /** Unless only the value was wanted. */
  readonly items: Items | undefined;
  /** If `items` may lack those that shortcuts skipped: the planner's table `skipped`. */
  readonly skipped: Int32Array | undefined;
  /** How many cells the parse took. */
  readonly cells: number;
}

/** One semiring's outside values over a plan. Each is `zero` itself where nothing has reached it. */
export interface Outsides<T> {
  item(item: number, start: number, end: number): T;
  /** What a production gets where it covers a token or more. */
  production(production: number): T;
  /** What a nullable symbol, given by its place, gets at a position from wider items. */
  empty(place: number, position: number): T;
  /** The productions in the lexicon that read a token of the input. */
  readonly readers: readonly number[];
  /** Adds to each rule's count its `production` times its weight, over the total. Only some encodings can. */
  addShares?(counts: Float64Array): void;
}

/** One semiring's values over a plan. They are precise values, and outlive the parse. */
export interface Result<T> {
  readonly plan: Plan;
  readonly value: T;
  inside(item: number, start: number, end: number): T;
  readonly outsides?: Outsides<T>;
  /** Whether a sum over some derivations can be `zero`, as where terms cancel or underflow. */
  readonly mayCancel: boolean;
}

/** What a job gives besides. */
export interface JobResult<T> extends Result<T> {
  /** Set if underflow may have changed the values. The padded encoding can tell, run at the scale `exponents`. */
  readonly doubt?: { readonly padded: Encoding<T>; readonly exponents: readonly number[] };
  /** The start symbol's values at the endings, as they were held. */
  readonly held: readonly unknown[];
}

/**
 * A way to answer a question, in rounds. In each it yields the jobs that it wants done over one plan, and gets their
 * results. So the parts of a product can each go their own way, and still share the planner.
 */
export type Strategy<R> = Generator<Job<unknown>[], R, (JobResult<unknown> | undefined)[]>;
