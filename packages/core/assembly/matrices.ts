/*
 * A vector times a matrix, and the reverse. The matrix is `count` *lines*, each `step` bytes after the last. The loops
 * take `bytes` of each line, and so may run into the next. What they find there goes to places past the last parent,
 * which are never read, and whose outside values are `zero`.
 */
import { addFour, addOne, one, plus, reverseFour, sumOfLanes, zero, zeros } from "./arithmetic.js";
import { addFourRuns, addRun } from "./runs.js";

export function clear(vector: usize, bytes: usize): void {
  const stop = vector + bytes;
  for (; vector + 8 < stop; vector += 16) v128.store(vector, zeros());
  if (vector < stop) store<f64>(vector, zero());
}

function noneOfFourIsZero(vector: usize): bool {
  return !v128.any_true(v128.or(f64x2.eq(v128.load(vector), zeros()), f64x2.eq(v128.load(vector, 16), zeros())));
}

/** `target ⊕= vector ⊗ lines`. It skips the lines whose factor is zero. */
export function multiply(target: usize, vector: usize, count: i32, lines: usize, step: usize, bytes: usize): void {
  for (const stop = vector + 8 * count; vector < stop; vector += 8, lines += step)
    if (vector + 24 < stop && noneOfFourIsZero(vector)) {
      const second = lines + step;
      const third = second + step;
      const fourth = third + step;
      addFourRuns(
        target,
        bytes,
        lines,
        one(vector),
        second,
        one(vector + 8),
        third,
        one(vector + 16),
        fourth,
        one(vector + 24),
      );
      vector += 24;
      lines = fourth;
    } else if (load<f64>(vector) !== zero()) addRun(target, bytes, lines, one(vector));
}

/** The reverse of `multiply`: from the target's outside values, `around`, to those of the vector and the lines. */
export function unmultiply(
  around: usize,
  vector: usize,
  count: i32,
  lines: usize,
  step: usize,
  bytes: usize,
  vectorOutsides: usize,
  lineOutsides: usize,
): void {
  for (let i = 0; i < count; i++, lines += step, lineOutsides += step) {
    if (load<f64>(vector + 8 * i) === zero()) continue;
    const factor = one(vector + 8 * i);
    let sum = zeros();
    let from = around;
    let line = lines;
    let outside = lineOutsides;
    do {
      sum = plus(
        sum,
        plus(reverseFour(from, line, outside, factor), reverseFour(from + 32, line + 32, outside + 32, factor)),
      );
      line += 64;
      outside += 64;
    } while ((from += 64) < around + bytes);
    addOne(vectorOutsides + 8 * i, sumOfLanes(sum));
  }
}

/** Number `index` in a table of 32-bit integers. */
function intAt(table: usize, index: i32): usize {
  return load<u32>(table + 4 * index);
}

/**
 * Adds `vector ⊗ lines` to `target`, where a line has only some groups of four. `groups` has where each line begins and
 * where the last stops, and then each group's place in the target.
 */
export function multiplySparse(target: usize, vector: usize, count: i32, lines: usize, groups: usize): void {
  const places = groups + 4 * (count + 1);
  for (let i = 0; i < count; i++) {
    if (load<f64>(vector + 8 * i) === zero()) continue;
    const factor = one(vector + 8 * i);
    const stop = places + 4 * intAt(groups, i + 1);
    let place = places + 4 * intAt(groups, i);
    let line = lines + 32 * intAt(groups, i);
    do {
      addFour(target + 32 * load<u32>(place), line, factor);
      line += 32;
    } while ((place += 4) < stop);
  }
}

/** The reverse of `multiplySparse`. */
export function unmultiplySparse(
  around: usize,
  vector: usize,
  count: i32,
  lines: usize,
  groups: usize,
  vectorOutsides: usize,
  lineOutsides: usize,
): void {
  const places = groups + 4 * (count + 1);
  for (let i = 0; i < count; i++) {
    if (load<f64>(vector + 8 * i) === zero()) continue;
    const factor = one(vector + 8 * i);
    const stop = intAt(groups, i + 1);
    let group = intAt(groups, i);
    let sum = zeros();
    do {
      const from = around + 32 * intAt(places, group);
      sum = plus(sum, reverseFour(from, lines + 32 * group, lineOutsides + 32 * group, factor));
    } while (++group < stop);
    addOne(vectorOutsides + 8 * i, sumOfLanes(sum));
  }
}
