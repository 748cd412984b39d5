/* Reads instructions. `at` is the address of one, in bytes. */
import { Instruction } from "../src/planner/layout.js";
import { address } from "./arithmetic.js";

/** The bytes from one instruction to the next. */
export const NEXT: usize = 4 * Instruction.size;

export function field(at: usize, name: Instruction): i32 {
  return load<i32>(at + 4 * name);
}

/** The address of the cell that a field names. */
export function cell(at: usize, name: Instruction): usize {
  return address(field(at, name));
}

/** Where the first group of four values that has any of these starts begins, in bytes. */
export function from(fullWords: i32, starts: i32): usize {
  return select<usize>(0, (ctz(starts) & ~3) << 3, fullWords);
}

/** Where the last such group stops. */
export function to(fullWords: i32, starts: i32): usize {
  return (32 * fullWords + ((35 - clz(starts)) & ~3)) << 3;
}
