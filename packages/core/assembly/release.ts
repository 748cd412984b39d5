import { Instruction, Operation } from "../src/planner/layout.js";
import { RANGE, tracksRange, zeros } from "./arithmetic.js";
import { cell, field, from, NEXT, to } from "./instruction.js";

/** Saves, measures and clears items, `shift` bytes further on. The fields at `RANGE` are those of `Range`. */
export function release(at: usize, shift: usize): usize {
  let least = load<f64>(RANGE);
  let greatest = load<f64>(RANGE, 8);
  do {
    const source = shift + cell(at, Instruction.source);
    const starts = field(at, Instruction.starts);
    let saved = shift + cell(at, Instruction.target);
    if (field(at, Instruction.target) !== 0)
      for (let bits = starts; bits !== 0; bits &= bits - 1, saved += 8)
        store<f64>(saved, load<f64>(source + 8 * ctz(bits)));
    if (tracksRange() && field(at, Instruction.fullWords))
      store<f64>(RANGE, max(load<f64>(RANGE, 16), load<f64>(source + 8 * ctz(starts))), 16);
    const unchecked = tracksRange() && popcnt(starts) > 8 ? outOfRange(source, starts, least, greatest) : starts;
    for (let bits = unchecked; tracksRange() && bits !== 0; bits &= bits - 1) {
      const value = load<f64>(source + 8 * ctz(bits));
      if (!(value <= greatest)) greatest = value > 0 ? value : Infinity;
      if (value >= least) continue;
      if (value > 0) least = value;
      else store<f64>(RANGE, 1, 24);
    }
    const written = field(at, Instruction.factor);
    for (let i = from(0, written), stop = to(0, written); i < stop; i += 32) {
      v128.store(source + i, zeros());
      v128.store(source + i, zeros(), 16);
    }
    at += NEXT;
  } while (field(at, Instruction.operation) === Operation.release);
  store<f64>(RANGE, least);
  store<f64>(RANGE, greatest, 8);
  return at;
}

/** The starts whose values are not from `least` to `greatest`. */
function outOfRange(source: usize, starts: i32, least: f64, greatest: f64): i32 {
  const low = f64x2.splat(least);
  const high = f64x2.splat(greatest);
  let within = 0;
  for (let i = from(0, starts), stop = to(0, starts); i < stop; i += 16) {
    const values = v128.load(source + i);
    within |= i64x2.bitmask(v128.and(f64x2.ge(values, low), f64x2.le(values, high))) << (i32(i) >> 3);
  }
  return starts & ~within;
}
