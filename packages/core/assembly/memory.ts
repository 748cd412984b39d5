/* The WebAssembly form of `src/planner/memory.ts`. */

export type int = i32;

export function get(address: int): int {
  return load<i32>(address << 2);
}

export function set(address: int, value: int): void {
  store<i32>(address << 2, value);
}

export function field(address: int, offset: int): int {
  return load<i32>((address << 2) + 4 * offset);
}

export function setField(address: int, offset: int, value: int): void {
  store<i32>((address << 2) + 4 * offset, value);
}

export function copySeven(to: int, from: int): void {
  v128.store(to << 2, v128.load(from << 2));
  v128.store(to << 2, v128.load(from << 2, 12), 12);
}

export function getByte(address: int, index: int): int {
  return load<u8>((address << 2) + index);
}

export function lowestBit(bits: int): int {
  return ctz(bits);
}

export function highestBit(bits: int): int {
  return 31 - clz(bits);
}

export function countBits(bits: int): int {
  return popcnt(bits);
}

export declare function run(from: int, to: int): void;
export declare function ask(symbol: int, start: int): int;
