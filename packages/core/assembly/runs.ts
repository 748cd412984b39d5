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

/** Adds a term from each of four sources to the two values that are `at` bytes into the target. */
function addFourTerms(
  at: usize,
  target: usize,
  source0: usize,
  factor0: v128,
  source1: usize,
  factor1: v128,
  source2: usize,
  factor2: v128,
  source3: usize,
  factor3: v128,
): void {
  const sum = plusTerm(plusTerm(v128.load(target + at), source0 + at, factor0), source1 + at, factor1);
  v128.store(target + at, plusTerm(plusTerm(sum, source2 + at, factor2), source3 + at, factor3));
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
    addFourTerms(0, target, source0, factor0, source1, factor1, source2, factor2, source3, factor3);
    addFourTerms(16, target, source0, factor0, source1, factor1, source2, factor2, source3, factor3);
    if (target + 32 === stop) break;
    addFourTerms(32, target, source0, factor0, source1, factor1, source2, factor2, source3, factor3);
    addFourTerms(48, target, source0, factor0, source1, factor1, source2, factor2, source3, factor3);
    source0 += 64;
    source1 += 64;
    source2 += 64;
    source3 += 64;
  } while ((target += 64) < stop);
}
