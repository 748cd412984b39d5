/* Saves, measures and clears a finished column. */
import { Instruction, Operation } from "../src/planner/layout.js";
import { one, RANGE, tracksRange, zeros } from "./arithmetic.js";
import { cell, field, NEXT } from "./instruction.js";

/** The addresses of the fields of `Range`. */
const LEAST = RANGE;
const GREATEST = RANGE + 8;
const WIDEST = RANGE + 16;
const HAS_ZERO = RANGE + 24;

/** Runs `release` instructions, `shift` bytes further on, and returns the address of the first that is not one. */
export function release(at: usize, shift: usize): usize {
  do {
    const source = shift + cell(at, Instruction.source);
    const starts = field(at, Instruction.starts);
    const written = field(at, Instruction.factor);
    if (field(at, Instruction.target) !== 0) save(shift + cell(at, Instruction.target), source, starts);
    if (tracksRange() && field(at, Instruction.fullWords))
      store<f64>(WIDEST, max(load<f64>(WIDEST), load<f64>(source + 8 * ctz(starts))));
    if (tracksRange() && written === 0) widenRange(source, starts);
    let first = ctz(written) & ~3;
    for (let rest = written >>> first; rest !== 0; rest >>>= 4, first += 4) {
      const four = source + 8 * first;
      const outliers = tracksRange() ? (starts >>> first) & 15 & ~(inRange(four) | (inRange(four + 16) << 2)) : 0;
      if (outliers !== 0) widenRange(four, outliers);
      v128.store(four, zeros());
      v128.store(four, zeros(), 16);
    }
  } while (field((at += NEXT), Instruction.operation) === Operation.release);
  return at;
}

function save(target: usize, source: usize, starts: i32): void {
  for (; starts !== 0; starts &= starts - 1, target += 8) store<f64>(target, load<f64>(source + 8 * ctz(starts)));
}

/** A bit for each of two values that lies within the range so far. */
function inRange(two: usize): i32 {
  const values = v128.load(two);
  return i64x2.bitmask(v128.and(f64x2.ge(values, one(LEAST)), f64x2.le(values, one(GREATEST))));
}

function widenRange(source: usize, starts: i32): void {
  for (; starts !== 0; starts &= starts - 1) {
    const value = load<f64>(source + 8 * ctz(starts));
    if (!(value <= load<f64>(GREATEST))) store<f64>(GREATEST, value > 0 ? value : Infinity);
    if (!(value > 0)) store<f64>(HAS_ZERO, 1);
    else if (value < load<f64>(LEAST)) store<f64>(LEAST, value);
  }
}
