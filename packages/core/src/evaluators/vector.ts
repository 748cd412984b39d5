import type { Tables } from "../compile/tables.js";
import { Instruction, Operation } from "../planner/layout.js";
import { instantiate, roomFor } from "../webassembly.js";
import { Evaluator, outOfMemory, PresenceEvaluator, type Algebra, type CycleCloser } from "./evaluator.js";

/**
 * Byte addresses. `assembly/arithmetic.ts` has the same. Between `CODE` and `RECORDING_STOP` there is room for a batch, one
 * more instruction, and `LONGEST_REPEAT` of `planner/repeats.ts`.
 */
const [RANGE, PARAMETER, BLOCKS, CODE, RECORDING_STOP, VALUES] = [1024, 1088, 1152, 2048, 2 ** 17 - 64, 2 ** 17];
/** How many integers of instructions the module takes at once, from `CODE` on. */
export const BATCH = 1024 * Instruction.size;

/** What `assembly/evaluator.ts` exports. */
interface Exports {
  forward(at: number, stop: number, offset: number): number;
  backward(stop: number, outside: number): number;
}

/** An evaluator in WebAssembly SIMD, with its values in that module's memory. */
export class VectorEvaluator extends Evaluator<number> {
  declare values: Float64Array;
  private code: Int32Array = new Int32Array(0);
  private wasm!: Exports;

  /** Gives nothing where WebAssembly SIMD cannot run. */
  static open(algebra: Algebra<number>): VectorEvaluator | undefined {
    const evaluator = new VectorEvaluator(algebra);
    return evaluator.moveTo(VALUES + 2 ** 15, 0) ? evaluator : undefined;
  }

  override reserve(cells: number, used: number): void {
    if (cells > this.values.length && !this.moveTo(roomFor(8 * cells, VALUES), used)) throw outOfMemory();
  }

  /** Moves to a new memory, with the values of the first `used` cells. */
  private moveTo(bytes: number, used: number): boolean {
    const instance = instantiate<Exports>(this.algebra.vectors!.module, bytes);
    if (!instance) return false;
    const { exports, buffer } = instance;
    if (this.wasm) new Uint8Array(buffer).set(new Uint8Array(this.values.buffer, 0, VALUES + 8 * used));
    this.wasm = exports;
    this.values = new Float64Array(buffer, VALUES);
    this.range = new Float64Array(buffer, RANGE, 4);
    this.code = new Int32Array(buffer, CODE, (RECORDING_STOP - CODE) / 4);
    return true;
  }

  override prepare({ blocks, blockCells, scratchCell }: Tables, stride: number): void {
    const { buffer } = this.values;
    const parameter = this.algebra.vectors!.parameter;
    if (parameter !== undefined) new Float64Array(buffer, PARAMETER).set([parameter, 1 / parameter]);
    if (blocks.length > 0) new Int32Array(buffer, BLOCKS).set([stride, scratchCell, ...blockCells]);
    blocks.forEach((block, i) => new Int32Array(buffer, VALUES + 8 * blockCells[i]).set(block));
  }

  override forward(code: Int32Array, first: number, stop: number, closeCycle: CycleCloser, offset = 0): void {
    for (; first < stop; first += BATCH) {
      const length = this.take(code, first, Math.min(stop, first + BATCH));
      for (let at = 0; (at = this.wasm.forward(at, length, offset)) < length; at += Instruction.size)
        if (code[first + at + Instruction.operation] === Operation.record) this.record(code, first + at);
        else closeCycle(code, first + at);
    }
  }

  override backward(code: Int32Array, first: number, stop: number, closeCycle: CycleCloser, outside: number): void {
    for (; stop > first; stop -= BATCH) {
      const from = Math.max(first, stop - BATCH);
      for (let at = this.take(code, from, stop); (at = this.wasm.backward(at, outside)) >= 0;)
        closeCycle(code, from + at);
    }
  }

  /** Adds the recording's new part to the module's copy, which grows downward from `RECORDING_STOP`. */
  private record(code: Int32Array, at: number): void {
    const first = code[at + Instruction.source];
    const length = code[at + Instruction.target] - first;
    this.code.set(code.subarray(first, code[at + Instruction.factor]), this.code.length - length);
  }

  /** Copies instructions into the module's memory, and returns their length. */
  private take(code: Int32Array, from: number, to: number): number {
    if (to - from > 96) this.code.set(code.subarray(from, to));
    else for (let at = from, own = this.code; at < to; at++) own[at - from] = code[at];
    return to - from;
  }
}

/** Whether an evaluator calls a semiring's own operations, and so needs the factors one at a time and in order. */
export const isGeneric = (evaluator: Evaluator<unknown>): boolean =>
  !(evaluator instanceof VectorEvaluator || evaluator instanceof PresenceEvaluator);
