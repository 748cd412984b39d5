/* Loops over *runs*: values side by side, in whole groups of four. Their lengths are in bytes. */
import { addFour, plus, times } from "./arithmetic.js";

/** `target[i] ⊕= source[i] ⊗ factor` */
export function addRun(target: usize, bytes: usize, source: usize, factor: v128): void {
  const stop = target + bytes;
  for (; target + 96 < stop; target += 128, source += 128) {
    addFour(target, source, factor);
    addFour(target + 32, source + 32, factor);
    addFour(target + 64, source + 64, factor);
    addFour(target + 96, source + 96, factor);
  }
  for (; target < stop; target += 32, source += 32) addFour(target, source, factor);
}

function plusTerm(sum: v128, source: usize, factor: v128): v128 {
  return plus(sum, times(v128.load(source), factor));
}

/** `addRun` for four sources, in one sweep that loads and stores the target once. */
export function addFourRuns(
  target: usize,
  bytes: usize,
  source0: usize,
  factor0: v128,
  source1: usize,
  factor1: v128,
  source2: usize,
  factor2: v128,
  source3: usize,
  factor3: v128,
): void {
  const stop = target + bytes;
  // Unless the loop is sure to run, V8 moves the work of finding the factors into it.
  do {
    const low = plusTerm(plusTerm(v128.load(target), source0, factor0), source1, factor1);
    v128.store(target, plusTerm(plusTerm(low, source2, factor2), source3, factor3));
    const high = plusTerm(plusTerm(v128.load(target, 16), source0 + 16, factor0), source1 + 16, factor1);
    v128.store(target, plusTerm(plusTerm(high, source2 + 16, factor2), source3 + 16, factor3), 16);
    source0 += 32;
    source1 += 32;
    source2 += 32;
    source3 += 32;
  } while ((target += 32) < stop);
}
