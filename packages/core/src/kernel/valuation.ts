import type { Cycle } from "../compile/steps.js";
import type { Tables } from "../compile/tables.js";
import type { Link } from "../equations/loops.js";
import { Range, type Evaluator } from "../evaluators/evaluator.js";
import type { Program } from "../evaluators/loops.js";
import { newValues, type Values } from "../evaluators/storage.js";
import { Instruction, ONE } from "../planner/layout.js";
import { unfit, type Encoding } from "./encodings.js";
import { exponentsIn, Extremes, insideIsExact } from "./scaling.js";
import type { SpanValues } from "./spans.js";
import type { Weights } from "./weights.js";

/** A semiring to evaluate a plan in, and the way to hold its values. */
export interface Job<T, V = unknown> {
  readonly weights: Weights<T>;
  readonly encoding: Encoding<T, V>;
  /** This semiring's part of a value on an arc or a span. Default: all of it. */
  readonly partOf?: (whole: unknown) => T;
  /** The scale to use, where it must be that of an earlier run. */
  readonly exponents?: readonly number[];
}

/** Where the current column is among the cells. */
export interface Geometry {
  readonly tables: Tables;
  readonly column: number;
  readonly stride: number;
}

/** The grammar's weights, laid out in cells. */
interface Constants {
  readonly values: Values;
  readonly sizes: Extremes;
}

/** A job in progress: its evaluator, and all that goes between that and the semiring. */
export class Valuation<T, V = unknown> {
  /** Each position's scale: see `scaling.ts`. */
  readonly exponents = [0];
  /** The sizes of all that has been put in from outside: weights, and values on arcs and spans. */
  readonly inputs: Extremes;
  readonly constants: Values;
  /** The cells before this one have been set or cleared. */
  ready: number;
  /** How far a cell's outside value is from it, once the outside pass has begun. */
  outside = 0;
  private readonly programs: (Program | null | undefined)[] = [];

  /** Throws `Unfit` if the encoding cannot hold the weights. */
  constructor(
    readonly job: Job<T, V>,
    readonly evaluator: Evaluator<V>,
    readonly geometry: Geometry,
    private readonly spans: SpanValues | undefined,
  ) {
    const { tables, column, stride } = geometry;
    const constants = constantsOf(job, tables);
    this.constants = constants.values;
    this.inputs = new Extremes().note(constants.sizes.least, constants.sizes.greatest);
    this.ready = column + tables.structure.size * stride;
    evaluator.reserve(this.ready, evaluator.loaded === constants ? column + evaluator.clean : 0);
    if (evaluator.loaded !== constants) {
      evaluator.paste(0, constants.values);
      [evaluator.loaded, evaluator.clean] = [constants, 0];
    }
    evaluator.clear(Math.min(column + evaluator.clean, this.ready), this.ready);
    evaluator.clean = 0;
    evaluator.prepare(tables, stride);
    this.resetRange();
  }

  /** A position's scale, which is 0 in an encoding that is not scaled. */
  readonly exponentAt = exponentsIn(this.exponents);

  /** The sizes of the items that have been released since the last `resetRange`. */
  get itemSizes(): Extremes {
    const { range } = this.evaluator;
    return new Extremes().note(range[Range.least], range[Range.greatest]);
  }

  /** Whether the released items are large enough that underflow cannot have changed them. */
  get isExact(): boolean {
    const hasZero = this.evaluator.range[Range.hasZero] === 1;
    return !this.job.encoding.log2 || insideIsExact(this.itemSizes, hasZero, this.inputs);
  }

  resetRange(): void {
    this.evaluator.range.fill(0).fill(1, Range.least, Range.greatest + 1);
  }

  /** Sees that there are so many cells. New ones hold `zero`. */
  extend(cells: number): void {
    if (cells <= this.ready) return;
    this.evaluator.reserve(cells, this.ready);
    this.evaluator.clear(this.ready, cells);
    this.ready = cells;
  }

  /** Ends the parse. Its column is empty again, and it keeps no object alive. */
  finish(): void {
    const { evaluator } = this;
    const { tables, column, stride } = this.geometry;
    evaluator.clean = tables.structure.size * stride;
    if (Array.isArray(evaluator.values)) evaluator.clear(column + evaluator.clean, this.outside + this.ready);
  }

  partOf(whole: unknown): T {
    return this.job.partOf ? this.job.partOf(whole) : (whole as T);
  }

  encode(value: T, exponent = 0): V {
    return encodeNoting(this.job, value, exponent, this.inputs);
  }

  decode(cell: number, exponent = 0): T {
    return this.job.encoding.decode(this.evaluator.get(cell), exponent);
  }

  /** Links as the evaluator runs them. They are made once for each `key`. */
  programFor(key: unknown, links: () => readonly Link<T>[] | undefined): Program | undefined {
    const { weights, encoding } = this.job;
    const made = weights.once(encoding, () => new Map<unknown, unknown>());
    if (!made.has(key)) made.set(key, encodeLinks(this.job, links()));
    const program = made.get(key) as ReturnType<typeof encodeLinks>;
    if (program) this.inputs.note(program.sizes.least, program.sizes.greatest);
    return program;
  }

  /** Sums over the ways round a cycle within one cell; or, once the outside pass has begun, does the reverse. */
  readonly closeCycle = (code: Int32Array, at: number): void => {
    const { weights } = this.job;
    const { column, stride } = this.geometry;
    const number = code[at + Instruction.factor];
    const cycle = weights.structure.cycles[number];
    const start = code[at + Instruction.source];
    const first = this.outside + column + cycle.first * stride + start;
    // The caller's values differ from cell to cell, so with them no one program closes the cycle.
    const program = code[at + Instruction.starts]
      ? null
      : (this.programs[number] ??= this.programFor(cycle, () => weights.programOf(cycle)) ?? null);
    if (program) this.evaluator.runProgram(program, first, stride, this.outside > 0);
    else this.solveCycle(cycle, first, start, code[at + Instruction.target]);
  };

  private solveCycle(cycle: Cycle, firstCell: number, start: number, end: number): void {
    const { evaluator, outside } = this;
    const { weights } = this.job;
    const { zero, one, times } = weights.semiring;
    const cells = Array.from({ length: cycle.last - cycle.first + 1 }, (_, i) => firstCell + i * this.geometry.stride);
    const spans = cells.map((_, i) => this.spans?.at(cycle.first + i, start, end));
    const factors = spans.map((span) => (!span ? one : span.cell < 0 ? zero : this.partOf(span.value)));
    const inside = this.exponentAt(end) - this.exponentAt(start);
    const exponent = outside ? this.exponents.at(-1)! - inside : inside;
    // Sizes are otherwise checked only when the column is released, which is too late for the solver.
    const { weight } = evaluator.algebra;
    if (weight && !cells.every((cell) => weight(evaluator.get(cell)) < Infinity)) unfit();
    const seeds = cells.map((cell) => this.decode(cell, exponent));
    const steps = cycle.steps.filter(({ parent }) => !this.spans?.innerSpan(parent, start, end));
    weights.solveCycle({ ...cycle, steps }, outside ? "down" : "up", seeds, factors).forEach((value, i) => {
      const span = outside ? spans[i] : undefined;
      // As for any item with a span value, the outside value without that value goes in the span's cell.
      if (span && span.cell >= 0) evaluator.set(outside + span.cell, this.encode(value, exponent));
      evaluator.set(
        cells[i],
        this.encode(!span || value === zero ? value : span.cell < 0 ? zero : times(value, factors[i]), exponent),
      );
    });
  }
}

function encodeNoting<T, V>({ weights, encoding }: Job<T, V>, value: T, exponent: number, sizes: Extremes): V {
  const held = encoding.encode(value, exponent);
  const { weight } = encoding.algebra;
  if (weight && value !== weights.semiring.zero) sizes.note(weight(held));
  return held;
}

function encodeLinks<T, V>(job: Job<T, V>, links: readonly Link<T>[] | undefined) {
  if (!links) return undefined;
  const { storage } = job.encoding.algebra;
  const [values, sizes] = [newValues(storage, links.length), new Extremes()];
  links.forEach(({ value }, i) => storage.store(values, i, encodeNoting(job, value, 0, sizes)));
  return {
    from: Int32Array.from(links, (link) => link.from),
    to: Int32Array.from(links, (link) => link.to),
    values,
    sizes,
  };
}

/** A model in training has new weights at every step. In a function of its own, V8 inlines all that this loop calls. */
function storeWeights<T, V>(job: Job<T, V>, cellOf: Int32Array, { values, sizes }: Constants): void {
  const { storage } = job.encoding.algebra;
  for (let production = 0; production < cellOf.length; production++)
    if (cellOf[production] >= 0)
      storage.store(values, cellOf[production], encodeNoting(job, job.weights.of(production), 0, sizes));
}

function constantsOf<T, V>(job: Job<T, V>, tables: Tables): Constants {
  const { weights, encoding } = job;
  const made = weights.once(encoding, () => new Map<unknown, unknown>());
  if (made.has(tables)) return made.get(tables) as Constants;
  const { zero, one, storage } = encoding.algebra;
  const { cellOf, cellCount, nullables, firstEmptyCell } = tables;
  const constants = { values: newValues(storage, cellCount), sizes: new Extremes() };
  const { values, sizes } = constants;
  if (typeof zero === "number") values.fill(zero);
  else for (let cell = 0; cell < cellCount; cell++) storage.store(values, cell, zero);
  storage.store(values, ONE, one);
  storeWeights(job, cellOf, constants);
  nullables.forEach((symbol, i) =>
    storage.store(values, firstEmptyCell + i, encodeNoting(job, weights.empty[symbol], 0, sizes)),
  );
  made.set(tables, constants);
  return constants;
}
