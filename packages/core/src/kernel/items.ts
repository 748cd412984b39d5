import { Instruction } from "../planner/layout.js";
import { countBits, lowestBit } from "../planner/memory.js";
import type { Tape } from "./tape.js";
import type { Geometry } from "./valuation.js";

/** A *chunk* is a symbol's items in one column and one word. `firstItem` is the number of the one that starts first. */
const enum Chunk {
  symbol,
  word,
  starts,
  firstItem,
  size,
}

/** Which items a parse found. They are numbered by end, then by symbol, then by start. It outlives the parse. */
export class Items {
  readonly count: number;
  private readonly chunks: Int32Array;
  /** For each end, its first chunk. */
  private readonly firstOfColumn: Int32Array;
  private readonly symbols: number;
  private index: { firstChunk: Int32Array; starts: Int32Array; lastEnd: Int32Array } | undefined = undefined;

  constructor({ code, releases }: Tape, { tables, column, stride }: Geometry) {
    const columns = releases.length / 2;
    const total = releases.reduce((sum, bound, i) => sum + (i % 2 ? bound : -bound), 0);
    const chunks = (this.chunks = new Int32Array((total / Instruction.size) * Chunk.size));
    this.firstOfColumn = new Int32Array(columns + 1);
    this.symbols = tables.structure.size;
    let [next, count] = [0, 0];
    for (let end = 0; end < columns; this.firstOfColumn[++end] = next)
      for (let at = releases[2 * end]; at < releases[2 * end + 1]; at += Instruction.size, next += Chunk.size) {
        const cell = code[at + Instruction.source] - column;
        const symbol = (chunks[next + Chunk.symbol] = (cell / stride) | 0);
        chunks[next + Chunk.word] = (cell - symbol * stride) >> 5;
        chunks[next + Chunk.firstItem] = count;
        count += countBits((chunks[next + Chunk.starts] = code[at + Instruction.starts]));
      }
    this.count = count;
  }

  /** An item's number, or -1 if it is not there. */
  find(symbol: number, start: number, end: number): number {
    const { chunks } = this;
    const chunk = this.chunkFrom(symbol, start >> 5, end);
    if (chunk < 0 || chunks[chunk + Chunk.word] !== start >> 5) return -1;
    const starts = chunks[chunk + Chunk.starts];
    return starts & (1 << start) ? chunks[chunk + Chunk.firstItem] + countBits(starts & ~(-1 << start)) : -1;
  }

  /** A position past which no item of this symbol and start ends; 0 if there is no such item. */
  lastEnd(symbol: number, start: number): number {
    const { starts, lastEnd } = this.indexed();
    const mask = (start >> 5) * this.symbols + symbol;
    return starts[mask] & (1 << start) ? lastEnd[mask] : 0;
  }

  /** Calls `visit` for each of a symbol's items in a column whose start is from `least` to `most`, in order. */
  forEachOf(
    symbol: number,
    end: number,
    least: number,
    most: number,
    visit: (start: number, item: number) => void,
  ): void {
    const { chunks } = this;
    const stop = this.firstOfColumn[end + 1];
    let chunk = this.chunkFrom(symbol, least >> 5, end);
    for (; chunk >= 0 && chunk < stop && chunks[chunk + Chunk.symbol] === symbol; chunk += Chunk.size)
      for (
        let bits = chunks[chunk + Chunk.starts], item = chunks[chunk + Chunk.firstItem];
        bits !== 0;
        bits &= bits - 1, item++
      ) {
        const start = 32 * chunks[chunk + Chunk.word] + lowestBit(bits);
        if (start > most) return;
        if (start >= least) visit(start, item);
      }
  }

  /** Calls `visit` for each item of a column, in order. */
  forEachIn(end: number, visit: (symbol: number, start: number, item: number) => void): void {
    const { chunks, firstOfColumn } = this;
    for (let chunk = firstOfColumn[end]; chunk < firstOfColumn[end + 1]; chunk += Chunk.size)
      for (
        let bits = chunks[chunk + Chunk.starts], item = chunks[chunk + Chunk.firstItem];
        bits !== 0;
        bits &= bits - 1
      )
        visit(chunks[chunk + Chunk.symbol], 32 * chunks[chunk + Chunk.word] + lowestBit(bits), item++);
  }

  /** A symbol's first chunk in a column whose word is `word` or later, or -1. */
  private chunkFrom(symbol: number, word: number, end: number): number {
    const { chunks } = this;
    let low = this.indexed().firstChunk[end * this.symbols + symbol] - 1;
    if (low < 0 || chunks[low + Chunk.word] >= word) return low;
    const stop = this.firstOfColumn[end + 1];
    let high = Math.min(stop, low + Chunk.size * (word - chunks[low + Chunk.word]));
    while (high - low > Chunk.size) {
      const middle = low + Chunk.size * (((high - low) / Chunk.size) >> 1);
      if (chunks[middle + Chunk.symbol] === symbol && chunks[middle + Chunk.word] < word) low = middle;
      else high = middle;
    }
    return high < stop && chunks[high + Chunk.symbol] === symbol ? high : -1;
  }

  /** By end and symbol, 1 more than the first chunk. By word and symbol, the starts in any column, and the last such. */
  private indexed() {
    if (this.index) return this.index;
    const { chunks, firstOfColumn, symbols } = this;
    const columns = firstOfColumn.length - 1;
    const firstChunk = new Int32Array(columns * symbols);
    const [starts, lastEnd] = [0, 1].map(() => new Int32Array(((columns >> 5) + 1) * symbols));
    for (let end = 0; end < columns; end++)
      for (let chunk = firstOfColumn[end + 1] - Chunk.size; chunk >= firstOfColumn[end]; chunk -= Chunk.size) {
        const symbol = chunks[chunk + Chunk.symbol];
        const mask = chunks[chunk + Chunk.word] * symbols + symbol;
        firstChunk[end * symbols + symbol] = chunk + 1;
        starts[mask] |= chunks[chunk + Chunk.starts];
        lastEnd[mask] = end;
      }
    return (this.index = { firstChunk, starts, lastEnd });
  }
}
