import type { Tables } from "../compile/tables.js";
import { LimitError } from "../errors.js";
import { Instruction, Operation } from "../planner/layout.js";
import { roomFor, type ModuleName } from "../webassembly.js";
import { loops, type Operations, type Program } from "./loops.js";
import { copyOf } from "./specialise.js";
import { newValues, type Storage, type Values } from "./storage.js";

/** The values that an evaluator holds, and their operations. */
export interface Algebra<V> extends Pick<Operations<V>, "zero" | "plus" | "times" | "addProduct" | "weight"> {
  readonly one: V;
  readonly storage: Storage<V>;
  /** The vector evaluator that does the same, and the number that it needs besides. */
  readonly vectors?: { readonly module: Exclude<ModuleName, "planner">; readonly parameter?: number };
}

/** The sizes of the items that have been released. These are places in {@link Evaluator.range}. */
export const enum Range {
  /** The least that is above 0. */
  least,
  /** Infinite if any was `NaN`. */
  greatest,
  /** The greatest in a column's widest cell. */
  widest,
  /** 1 if any was 0. */
  hasZero,
}

/** Carries out an instruction `closeCycle`, which is at `at` in `code`. */
export type CycleCloser = (code: Int32Array, at: number) => void;

/** A plain array any longer ends the process instead of throwing. */
const MOST_OBJECTS = 2 ** 26;

export const outOfMemory = () => new LimitError("the chart needs more memory than this process can give it");

type Loops<V> = ReturnType<typeof loops<V>>;

/** The loops over one pair of arrays, and how many integers of instructions they have run. */
interface Binding<V> {
  readonly code: Int32Array;
  readonly values: Values;
  readonly algebra: Algebra<V>;
  loops: Loops<V>;
  work: number;
}

/**
 * All evaluators of one algebra share a copy of the loops, so a new parser starts warm. Once a pair of arrays has done
 * this much work it gets a copy of its own, into which V8 compiles their addresses. That halves the time.
 */
const WORTH_A_COPY = 2 ** 20;
const sharedCopies = new WeakMap<object, unknown>();
const NO_CODE = new Int32Array(0);

/** Runs the planner's instructions over one array of values. It knows nothing of the grammar. */
export class Evaluator<V> {
  values: Values;
  range: Float64Array = new Float64Array(4);
  /** Whose constants the first cells hold, and how many cells after those are known to hold `zero`. */
  loaded: object | undefined = undefined;
  clean = 0;
  private bindings: Binding<V>[] = [];

  constructor(public algebra: Algebra<V>) {
    this.values = newValues(algebra.storage, 0);
  }

  /** What a value points to is not counted. */
  get bytesPerCell(): number {
    return 8 * (this.algebra.storage.width || 1);
  }

  get(cell: number): V {
    return this.algebra.storage.load(this.values, cell);
  }

  set(cell: number, value: V): void {
    this.algebra.storage.store(this.values, cell, value);
  }

  /** Makes room for so many cells. Only the values of the first `used` are sure to be kept. */
  reserve(cells: number, used: number): void {
    const { values } = this;
    const { width } = this.algebra.storage;
    if (Array.isArray(values)) {
      if (cells > MOST_OBJECTS) throw outOfMemory();
      while (values.length < cells) values.push(null);
    } else if (values.length < width * cells) {
      this.values = new Float64Array(Math.floor(roomFor(8 * width * cells) / 8));
      this.values.set(values.subarray(0, width * used));
    }
  }

  clear(from: number, to: number): void {
    const { zero, storage } = this.algebra;
    const { values } = this;
    const { width } = storage;
    if (Array.isArray(values) || typeof zero === "number") return void (values as unknown[]).fill(zero, from, to);
    if (from < to) this.set(from, zero);
    for (let done = 1; done < to - from; done *= 2)
      values.copyWithin(width * (from + done), width * from, width * Math.min(from + done, to - done));
  }

  /** A copy of some stretches of cells, end to end. `bounds` has the first cell of each, and the one after its last. */
  copy(bounds: readonly number[], offset = 0): Values {
    const { values } = this;
    const size = this.algebra.storage.width || 1;
    const copy = newValues(
      this.algebra.storage,
      bounds.reduce((cells, bound, i) => cells + (i % 2 ? bound : -bound), 0),
    );
    for (let i = 0, next = 0; i < bounds.length; i += 2) {
      const [from, to] = [size * (offset + bounds[i]), size * (offset + bounds[i + 1])];
      if (Array.isArray(values) || to - from < 64) for (let at = from; at < to; at++) copy[next++] = values[at];
      else (copy as Float64Array).set(values.subarray(from, to), (next += to - from) - (to - from));
    }
    return copy;
  }

  /** Puts back what `copy` gave, from the cell `first` on. */
  paste(first: number, copy: Values): void {
    const { values } = this;
    if (Array.isArray(values)) for (let i = 0; i < copy.length; i++) values[first + i] = copy[i];
    else values.set(copy as Float64Array, first * this.algebra.storage.width);
  }

  /** Readies the evaluator for a parse whose column has this stride. */
  prepare(_tables: Tables, _stride: number): void {}

  runProgram(program: Program, first: number, stride: number, backwards: boolean): void {
    this.loopsFor(NO_CODE, program.from.length).runProgram(program, first, stride, backwards);
  }

  /** The loops over these instructions, for so much more work. */
  private loopsFor(code: Int32Array, work: number): Loops<V> {
    const { algebra, values } = this;
    let binding: Binding<V> | undefined;
    for (const known of this.bindings)
      if (known.code === code && known.values === values && known.algebra === algebra) binding = known;
    if (!binding) {
      if (!sharedCopies.has(algebra)) sharedCopies.set(algebra, copyOf(loops));
      binding = {
        code,
        values,
        algebra,
        loops: (sharedCopies.get(algebra) as typeof loops<V>)({ ...algebra, ...algebra.storage, code, values }),
        work: 0,
      };
      // The planner's instructions, the tape's, and none.
      this.bindings = [binding, ...this.bindings.filter((known) => known.values === values).slice(0, 2)];
    }
    if (binding.work <= WORTH_A_COPY && (binding.work += work) > WORTH_A_COPY)
      binding.loops = copyOf(loops<V>)({ ...algebra, ...algebra.storage, code, values });
    return binding.loops;
  }

  /** Runs the instructions from `at` up to `stop`. Those that release items work `offset` cells further on. */
  forward(code: Int32Array, at: number, stop: number, closeCycle: CycleCloser, offset = 0): void {
    const { factorRight, factorLeft, release } = this.loopsFor(code, stop - at);
    // Called through a table, the loops are compiled apart, and each has V8's whole allowance for inlining.
    const byOperation = [factorRight, factorLeft, release];
    while (at < stop) {
      const operation = code[at + Instruction.operation];
      if (operation <= Operation.release) {
        at = byOperation[operation](at, stop, offset, this.range);
        continue;
      }
      const target = code[at + Instruction.target];
      if (operation === Operation.closeCycle) closeCycle(code, at);
      else if (operation === Operation.repeat) this.forward(code, code[at + Instruction.source], target, closeCycle);
      else if (operation === Operation.erase) this.set(target, this.algebra.zero);
      else if (operation === Operation.scale)
        this.set(target, this.algebra.times(this.get(code[at + Instruction.factor]), this.get(target)));
      at += Instruction.size;
    }
  }

  /** Runs the instructions from `first` up to `stop` in reverse. A cell's outside value is `outside` cells further on. */
  backward(code: Int32Array, first: number, stop: number, closeCycle: CycleCloser, outside: number): void {
    const { zero, plus, times } = this.algebra;
    const { reverse } = this.loopsFor(code, stop - first);
    for (let at = stop - Instruction.size; ; at -= Instruction.size) {
      at = reverse(at, first, outside);
      if (at < first) return;
      const operation = code[at + Instruction.operation];
      const target = code[at + Instruction.target];
      const source = code[at + Instruction.source];
      const factor = code[at + Instruction.factor];
      if (operation === Operation.closeCycle) closeCycle(code, at);
      else if (operation === Operation.erase) this.set(outside + target, zero);
      else if (operation === Operation.release)
        for (let saved = target, starts = code[at + Instruction.starts]; starts !== 0; starts &= starts - 1)
          this.set(source + 31 - Math.clz32(starts & -starts), this.get(saved++));
      else if (this.get(outside + target) !== zero) {
        const around = this.get(outside + target);
        if (operation === Operation.scale) this.set(outside + target, times(around, this.get(factor)));
        const term = operation === Operation.scale ? around : times(around, this.get(source));
        this.set(outside + factor, plus(this.get(outside + factor), term));
      }
    }
  }
}

/** Holds no values: where every item that is present has the value `one`, the planner is the whole parser. */
export class PresenceEvaluator<V> extends Evaluator<V> {
  override get bytesPerCell(): number {
    return 1 / 8;
  }
  override get = (): V => this.algebra.one;
  override copy = (): Values => [];
  override set(): void {}
  override reserve(): void {}
  override clear(): void {}
  override paste(): void {}
  override forward(): void {}
}
