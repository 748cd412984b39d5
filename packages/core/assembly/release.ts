/* Saves, measures and clears a finished column. */
import { Instruction, Operation } from "../src/planner/layout.js";
import { one, RANGE, tracksRange, zeros } from "./arithmetic.js";
import { cell, field, NEXT, to } from "./instruction.js";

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
      v128.store64_lane(WIDEST, f64x2.pmax(one(WIDEST), one(source + 8 * ctz(starts))), 0);
    if (written !== 0) measureAndClear(source, starts, written);
    else if (tracksRange()) widenRange(source, starts);
  } while (field((at += NEXT), Instruction.operation) === Operation.release);
  return at;
}

function save(target: usize, source: usize, starts: i32): void {
  for (; starts !== 0; starts &= starts - 1, target += 8) store<f64>(target, load<f64>(source + 8 * ctz(starts)));
}

/** Widens the range to hold the items at `starts`, and clears the `written` cells. Most items are in range already. */
function measureAndClear(source: usize, starts: i32, written: i32): void {
  const least = one(LEAST);
  const greatest = one(GREATEST);
  const first = ctz(written) & ~3;
  const stop = source + to(0, written);
  let four = source + 8 * first;
  starts >>>= first;
  do {
    const inside = inRange(four, least, greatest) | (inRange(four + 16, least, greatest) << 2);
    if (tracksRange() && (starts & 15 & ~inside) !== 0) widenRange(four, starts & 15);
    v128.store(four, zeros());
    v128.store(four, zeros(), 16);
    starts >>>= 4;
  } while ((four += 32) < stop);
}

/** A bit for each of two values that lies within a range. */
function inRange(two: usize, least: v128, greatest: v128): i32 {
  const values = v128.load(two);
  return i64x2.bitmask(v128.and(f64x2.ge(values, least), f64x2.le(values, greatest)));
}

function widenRange(source: usize, starts: i32): void {
  for (; starts !== 0; starts &= starts - 1) {
    const value = load<f64>(source + 8 * ctz(starts));
    if (!(value <= load<f64>(GREATEST))) store<f64>(GREATEST, value > 0 ? value : Infinity);
    if (!(value > 0)) store<f64>(HAS_ZERO, 1);
    else if (value < load<f64>(LEAST)) store<f64>(LEAST, value);
  }
}
