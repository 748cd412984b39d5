import type { Lookahead } from "../compile/lookahead.js";
import type { Tables } from "../compile/tables.js";
import { outOfMemory, type Evaluator } from "../evaluators/evaluator.js";
import { Unfit } from "../evaluators/storage.js";
import { isGeneric, VectorEvaluator } from "../evaluators/vector.js";
import { Answer, Field, ONE, Table } from "../planner/layout.js";
import type { Reading } from "./arcs.js";
import { Planner, type Listener } from "./planner.js";
import { columnsUnchecked, correction } from "./scaling.js";
import type { SpanValues } from "./spans.js";
import type { Tape } from "./tape.js";
import { Valuation, type Geometry, type Job } from "./valuation.js";
import type { Workspace } from "./workspace.js";

/** An item that is carried over from an enclosed span, and the cell with its value. */
export interface Carried {
  readonly symbol: number;
  readonly start: number;
  readonly cell: number;
}

const NONE: readonly Carried[] = [];

export interface RunOptions {
  /** The last position. */
  readonly capacity: number;
  /** What to keep: nothing, each column's items, or those and all the instructions. */
  readonly keep: "nothing" | "items" | "instructions";
  /** Whether the planner may skip through right recursion. */
  readonly shortcuts: boolean;
  /** Whether it may repeat an earlier column's instructions. Default: `false`. */
  readonly repeats?: boolean;
  readonly spans?: SpanValues;
}

/** Cells are numbered by 32-bit integers, and a WebAssembly memory ends at 4 GiB. */
const MOST_CELLS = 2 ** 29 - 2 ** 20;

/** The most memory that is spent on keeping blocks' matrices. They save about a tenth of the outside pass's time. */
const MATRIX_BYTES = 2 ** 25;

/** A parse in progress: one planner, whose instructions go to an evaluator for each job. */
export class Run implements Listener {
  readonly planner: Planner;
  readonly geometry: Geometry;
  /** The jobs that have not met a value that their encoding cannot hold. */
  valuations: Valuation<unknown>[] = [];
  readonly tape: Tape;
  /** How many integers of instructions have been written. */
  work = 0;
  private isTaping: boolean;
  private readonly bytesPerCell: number;
  private readonly isScaled: boolean;
  /** The position at which the values' drift from 1 was last corrected. See `scaling.ts`. */
  private lastCorrected = 0;
  /** The position at which the drift is next checked. */
  private nextDriftCheck = 0;

  /** With no jobs it only plans, and counts cells. */
  constructor(
    readonly workspace: Workspace,
    tables: Tables,
    private readonly jobs: readonly Job<unknown>[],
    evaluators: readonly Evaluator<unknown>[],
    readonly options: RunOptions,
  ) {
    const { capacity, keep, spans, repeats = false } = options;
    const { size } = tables.structure;
    // A stride that is a multiple of 32 would put every symbol's values in the same few sets of the cache.
    const stride = ((capacity + 3) & ~3) | 4;
    const column = (tables.cellCount + 7) & ~7;
    this.geometry = { tables, column, stride };
    this.tape = workspace.tape.rewind();
    this.isTaping = keep === "instructions";
    this.isScaled = jobs.some(({ encoding }) => encoding.log2);
    this.bytesPerCell = evaluators.reduce((sum, evaluator) => sum + evaluator.bytesPerCell, 0);

    const lengths = Planner.tableLengths(tables, capacity, repeats);
    const used = lengths.filter(([table]) => table !== Table.recording);
    workspace.charge(used.reduce((sum, [, length]) => sum + 4 * length, size * stride * this.bytesPerCell));
    if (column + size * stride > MOST_CELLS) throw outOfMemory();
    const planner = (this.planner = workspace.planner);
    planner.begin(tables, lengths, this);
    const { ints } = planner;
    ints[Field.valued] = Number(jobs.length === 0 || jobs.some(({ encoding }) => !encoding.presenceOnly));
    ints[Field.saving] = Number(keep !== "nothing");
    ints[Field.reversible] = Number(keep === "instructions");
    ints[Field.shortcuts] = Number(options.shortcuts);
    ints[Field.repeats] = Number(repeats);
    ints[Field.padding] = evaluators.some((evaluator) => evaluator instanceof VectorEvaluator) ? 3 : 0;
    ints[Field.allVectors] = Number(ints[Field.padding] > 0 && !evaluators.some(isGeneric));
    [ints[Field.column], ints[Field.stride], ints[Field.empties]] = [column, stride, tables.firstEmptyCell];
    ints[Field.nextCell] = column + size * stride;
    if (keep === "instructions") {
      const matrixBytes = Math.min(MATRIX_BYTES, workspace.settings.maxChartBytes / 16);
      // Each cell gets an outside value too.
      ints[Field.matrixLimit] = this.cellCount + matrixBytes / (2 * this.bytesPerCell);
    }

    jobs.forEach((job, i) =>
      this.attempt(undefined, () => this.valuations.push(new Valuation(job, evaluators[i], this.geometry, spans))),
    );
    this.checkAnyLeft();
  }

  get cellCount(): number {
    return this.planner.ints[Field.nextCell];
  }

  /** Hands out cells that hold `zero`, and returns the first. */
  takeCells(count: number): number {
    const first = this.cellCount;
    this.planner.ints[Field.nextCell] += count;
    this.extend();
    return first;
  }

  /** Plans the items that end at `end`. `arcs` from `first` up to `stop` are those that end there. */
  fill(
    end: number,
    arcs: readonly Reading[],
    first: number,
    stop: number,
    lookahead: Lookahead,
    carried: readonly Carried[] = NONE,
  ): void {
    const { planner } = this;
    planner.ints[Field.end] = end;
    planner.lookAt(lookahead);
    this.options.spans?.mask(planner.ints, end);
    if (this.isScaled && end > 0) this.chooseExponents(end, arcs, first, stop);
    for (let i = first; i < stop; i++) {
      const { start, terminals } = arcs[i];
      const cell = this.arcCell(arcs[i], end);
      for (let j = 0; j < terminals.length; j++) planner.call.scan(terminals[j], start, cell);
    }
    for (let i = 0; i < carried.length; i++) planner.call.carry(carried[i].symbol, carried[i].start, carried[i].cell);
    planner.call.fill();
  }

  /** Empties the current column. */
  release(): void {
    const { planner, tape } = this;
    const { keep } = this.options;
    // A check of the drift needs the widest cell of just the column before it, so the others are not measured.
    if (planner.ints[Field.end] + 1 < this.nextDriftCheck) planner.ints[Field.widest] = -1;
    if (keep === "nothing") return planner.call.release();
    planner.flush();
    const firstCell = this.cellCount;
    tape.beginRelease();
    this.isTaping = true;
    planner.call.release();
    planner.flush();
    this.isTaping = keep === "instructions";
    tape.endRelease(firstCell, this.cellCount);
  }

  run(code: Int32Array, from: number, to: number): void {
    this.work += to - from;
    if (this.isTaping) this.tape.append(code, from, to);
    this.extend();
    for (const valuation of this.valuations)
      try {
        valuation.evaluator.forward(code, from, to, valuation.closeCycle);
      } catch (error) {
        this.drop(valuation, error);
      }
  }

  ask(symbol: number, start: number): number {
    const { ints } = this.planner;
    const spans = this.options.spans!;
    const end = ints[Field.end];
    const isBarred = (ints[ints[Table.barred] + (start >> 5)] & (1 << start)) !== 0;
    const value = isBarred ? undefined : spans.ask(symbol, start, end);
    if (!isBarred && value === undefined) return Answer.nothing;
    const cell = isBarred || spans.isVeto(value) ? Answer.veto : this.takeCells(1);
    if (cell !== Answer.veto) this.store(cell, value, 0, 0);
    spans.note(symbol, start, end, value, cell);
    return cell;
  }

  /** Does something for a job, which is given up if a value is {@link Unfit} for its encoding. */
  attempt<R>(valuation: Valuation<unknown> | undefined, action: () => R): R | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof Unfit)) throw error;
      this.valuations = this.valuations.filter((other) => other !== valuation);
      return undefined;
    }
  }

  /** Counts so many bytes against the limit, beside those that the plan and the values take. */
  charge(extraBytes = 0): void {
    const cells = this.cellCount;
    this.workspace.charge(
      this.planner.bytes + (cells - this.geometry.column) * this.bytesPerCell + this.tape.bytes + extraBytes,
    );
    if (cells > MOST_CELLS || cells < 0) throw outOfMemory();
  }

  private drop(valuation: Valuation<unknown>, error: unknown): void {
    this.attempt(valuation, () => {
      throw error;
    });
    this.checkAnyLeft();
  }

  private checkAnyLeft(): void {
    if (this.valuations.length === 0 && this.jobs.length > 0) throw new Unfit();
  }

  private extend(): void {
    this.charge();
    for (const valuation of this.valuations) valuation.extend(this.cellCount);
  }

  /** Puts a value of the caller's in a cell, scaled for the span from `start` to `end`. */
  private store(cell: number, whole: unknown, start: number, end: number): void {
    for (const valuation of this.valuations)
      try {
        const value = whole === undefined ? valuation.job.weights.semiring.one : valuation.partOf(whole);
        const exponent = this.isScaled ? valuation.exponents[end] - valuation.exponents[start] : 0;
        valuation.evaluator.set(cell, valuation.encode(value, exponent));
      } catch (error) {
        this.drop(valuation, error);
      }
  }

  private arcCell({ start, value }: Reading, end: number): number {
    let isOne = value === undefined;
    if (this.isScaled) for (const { exponents } of this.valuations) isOne &&= exponents[end] === exponents[start];
    if (isOne) return ONE;
    const cell = this.takeCells(1);
    this.store(cell, value, start, end);
    return cell;
  }

  /** Scales the new position so that its heaviest arc is near 1, and so as to undo any drift in the last column. */
  private chooseExponents(end: number, arcs: readonly Reading[], first: number, stop: number): void {
    const checksDrift = end >= this.nextDriftCheck;
    if (checksDrift) this.planner.flush();
    // With a small grammar, it is much faster to plan several columns before evaluating any.
    if (checksDrift && this.options.repeats && this.options.keep === "nothing")
      this.nextDriftCheck = end + columnsUnchecked(end - this.lastCorrected);
    for (const valuation of this.valuations) {
      const { exponents, job } = valuation;
      const { encoding } = job;
      let least = Infinity;
      for (let i = first; encoding.log2 && i < stop; i++) {
        const { start, value } = arcs[i];
        least = Math.min(
          least,
          exponents[start] - (value === undefined ? 0 : Math.round(encoding.log2(valuation.partOf(value)))),
        );
      }
      const hasArcs = Math.abs(least) < 2 ** 40;
      const shift = hasArcs && checksDrift ? correction(valuation.evaluator.range) : 0;
      if (shift !== 0) this.lastCorrected = end;
      const chosen = hasArcs ? least + shift : exponents[end - 1];
      exponents[end] = job.exponents?.[end] ?? chosen;
    }
  }
}
