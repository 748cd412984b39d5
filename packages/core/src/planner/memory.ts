/*
 * All that the planner needs from outside, in the form for JavaScript. The WebAssembly build replaces this one file
 * with `assembly/memory.ts`. The rest of this folder is in the subset of TypeScript that AssemblyScript compiles.
 */

export type int = number;

/** What the planner calls. */
export interface Host {
  /** Runs the instructions from `from` up to `to`. */
  run(from: int, to: int): void;
  /** Gives an `Answer` about an item of the current column. */
  ask(symbol: int, start: int): int;
}

let ints: Int32Array = new Int32Array(0);
let host: Host;

/** Points the planner at one parse's memory. Several take turns, so do this before each call. */
export function attach(memory: Int32Array, owner: Host): void {
  ints = memory;
  host = owner;
}

export const get = (address: int): int => ints[address];
export const set = (address: int, value: int): void => void (ints[address] = value);
/** A field of the record at `address`. In WebAssembly this is shorter code than `get` of a sum. */
export const field = (address: int, offset: int): int => ints[address + offset];
export const setField = (address: int, offset: int, value: int): void => void (ints[address + offset] = value);
/** Copies seven integers, which is the size of an instruction. */
export function copySeven(to: int, from: int): void {
  for (let i = 0; i < 7; i++) ints[to + i] = ints[from + i];
}

/** Byte number `index` from `address` on, in little-endian order. */
export const getByte = (address: int, index: int): int => (ints[address + (index >> 2)] >> (index << 3)) & 255;

export const lowestBit = (bits: int): int => 31 - Math.clz32(bits & -bits);
export const highestBit = (bits: int): int => 31 - Math.clz32(bits);

export function countBits(bits: int): int {
  bits -= (bits >>> 1) & 0x55555555;
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
  return Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export const run = (from: int, to: int): void => host.run(from, to);
export const ask = (symbol: int, start: int): int => host.ask(symbol, start);
