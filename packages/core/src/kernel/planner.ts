import type { Lookahead } from "../compile/lookahead.js";
import type { Tables } from "../compile/tables.js";
import { BATCH } from "../evaluators/vector.js";
import * as javascript from "../planner/index.js";
import { Ahead, Field, Instruction, Table } from "../planner/layout.js";
import { attach, type Host } from "../planner/memory.js";
import { BUCKETS } from "../planner/rows.js";
import { instantiate, roomFor } from "../webassembly.js";

type Functions = typeof javascript;

/** Whoever runs the planner. */
export interface Listener {
  /** Takes the instructions from `from` up to `to`. */
  run(code: Int32Array, from: number, to: number): void;
  /** Gives an `Answer` about an item of the current column. */
  ask(symbol: number, start: number): number;
}

/** The planner with a memory of its own: in WebAssembly, or the same source as JavaScript where that is forbidden. */
export class Planner implements Host {
  /** The memory. `begin` and `fileRows` may replace it with a longer one. */
  ints: Int32Array = new Int32Array(0);
  listener!: Listener;
  private loaded: Tables | undefined = undefined;
  private lookahead: Lookahead | undefined = undefined;
  private wasm: Functions | undefined = undefined;
  private readonly imports = {
    run: (from: number, to: number) => this.listener.run(this.ints, from, to),
    ask: (symbol: number, start: number) => this.listener.ask(symbol, start),
  };

  /** The planner's functions. */
  get call(): Functions {
    if (this.wasm) return this.wasm;
    attach(this.ints, this);
    return javascript;
  }

  /** The bytes that the parse has used so far. */
  get bytes(): number {
    const { ints } = this;
    const unrecorded = ints[Field.firstRecorded] - ints[Table.recording];
    return 4 * (ints[Field.nextRow] - this.loaded!.image.length - unrecorded);
  }

  /** The length of each of a parse's own tables. */
  static tableLengths(
    { structure, image, firstPair, leftSetRoom }: Tables,
    capacity: number,
    repeats: boolean,
  ): [Table, number][] {
    const { size } = structure;
    const sets = image[Field.leftSets];
    const words = (capacity >> 5) + 1;
    // A state is the masks of every word, after the symbols' flags. Those take less room than one more word.
    const state = repeats ? (words + 1) * size : 0;
    return [
      [Table.present, words * size],
      [Table.stale, words * size],
      [Table.carried, words * size],
      [Table.copies, words * size],
      [Table.skipped, words * size],
      [Table.predicted, words * size],
      [Table.asked, words],
      [Table.barred, words],
      [Table.unfinished, words],
      [Table.filled, 2 * size],
      [Table.scanned, words],
      [Table.liveGroups, (size + 31) >> 5],
      [Table.liveLeftCount, sets],
      [Table.setStarts, words * sets],
      // These are written before they are read, so they need not be cleared.
      [Table.liveWords, words],
      [Table.liveSymbols, size + 1],
      [Table.liveLefts, leftSetRoom],
      [Table.waiting, capacity + 1],
      [Table.contexts, capacity + 1],
      [Table.lookahead, Ahead.flags + ((size + 3) >> 2) + firstPair[size]],
      [Table.list, Math.max(size, sets, BATCH) + 1],
      [Table.blockRights, (size + 31) >> 5],
      [Table.buckets, BUCKETS],
      [Table.stateBefore, state],
      [Table.stateAfter, state],
      [Table.spareState, state],
      // Room for 64 instructions at each start, up to a limit. A recording that fills it stops growing.
      [Table.recording, repeats ? Instruction.size * Math.min(64 * capacity, 2 ** 16) : 0],
      [Table.instructions, BATCH],
    ];
  }

  /** Readies the planner for an input of up to `capacity` tokens. All settings in the header start as 0. */
  begin(tables: Tables, lengths: readonly [Table, number][], listener: Listener): void {
    const { image } = tables;
    const stop = lengths.reduce((sum, [, length]) => sum + length, image.length);
    this.reserve(stop, this.loaded === tables ? image.length : 0);
    const { ints } = this;
    ints.set(this.loaded === tables ? image.subarray(0, Table.count) : image);
    [this.loaded, this.listener, this.lookahead] = [tables, listener, undefined];
    lengths.reduce((offset, [table, length]) => (ints[table] = offset) + length, image.length);
    ints.fill(0, image.length, ints[Table.liveWords]);
    ints[Field.nextInstruction] = ints[Field.firstRecorded] = ints[Table.instructions];
    ints[Field.instructionLimit] = ints[Field.nextRow] = stop;
  }

  lookAt(lookahead: Lookahead): void {
    if (lookahead !== this.lookahead) this.ints.set(lookahead, this.ints[Table.lookahead]);
    this.lookahead = lookahead;
  }

  flush(): void {
    this.call.flush();
  }

  run(from: number, to: number): void {
    this.listener.run(this.ints, from, to);
    // A semiring may itself have parsed meanwhile.
    attach(this.ints, this);
  }

  ask(symbol: number, start: number): number {
    const answer = this.listener.ask(symbol, start);
    attach(this.ints, this);
    return answer;
  }

  /** Files the finished column as rows, and predicts what may follow. */
  fileRows(goal: number): void {
    this.reserve(this.call.roomToFile(), this.ints[Field.nextRow]);
    this.call.fileRows(goal);
  }

  /** Makes the memory at least this long. Only the first `used` integers are sure to be kept. */
  private reserve(length: number, used: number): void {
    const old = this.ints;
    if (length <= old.length) return;
    const bytes = roomFor(4 * length);
    const instance = instantiate<Functions>("planner", bytes, this.imports);
    this.wasm = instance?.exports;
    this.ints = new Int32Array(instance?.buffer ?? new ArrayBuffer(bytes));
    this.ints.set(old.subarray(0, used));
  }
}
