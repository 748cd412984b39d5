/*
 * The recurrence, and filing: `target[i] ⊕= source[i] ⊗ factor`. Every arithmetic here commutes, so the two are the
 * same. An absent entry is zero, so an instruction can run from its lowest start to its highest without looking at the
 * bits between. Each function here returns the address of the first instruction that it has not run.
 */
import { Instruction, Operation } from "../src/planner/layout.js";
import { addFour, addOne, address, CODE, dotFour, one, plus, product, sumOfLanes, times, zeros } from "./arithmetic.js";
import { cell, field, from, NEXT, to } from "./instruction.js";

function factorOf(at: usize): v128 {
  return product(one(cell(at, Instruction.weight)), one(cell(at, Instruction.factor)));
}

function bytesOf(at: usize): usize {
  return to(field(at, Instruction.fullWords), field(at, Instruction.starts));
}

/** Whether an instruction is a product whose starts are all in one word. */
export function isShort(at: usize): bool {
  return ((field(at, Instruction.operation) & ~Operation.factorLeft) | field(at, Instruction.fullWords)) === 0;
}

export function multiplyShort(at: usize): usize {
  do {
    const factor = factorOf(at);
    const starts = field(at, Instruction.starts);
    if ((starts & (starts - 1)) === 0) {
      const source = address(field(at, Instruction.source) + ctz(starts));
      addOne(address(field(at, Instruction.target) + ctz(starts)), times(one(source), factor));
    } else {
      const first = ctz(starts) & ~3;
      let source = address(field(at, Instruction.source) + first);
      let target = address(field(at, Instruction.target) + first);
      for (let rest = starts >>> first; rest !== 0; rest >>>= 4, target += 32, source += 32)
        addFour(target, source, factor);
    }
  } while (isShort((at += NEXT)));
  return at;
}

export function multiplyLong(at: usize): usize {
  if (canJoin(at, at + NEXT) && canJoin(at, at + 2 * NEXT) && canJoin(at, at + 3 * NEXT)) return multiplyFourLong(at);
  const factor = factorOf(at);
  let source = cell(at, Instruction.source);
  let target = cell(at, Instruction.target);
  const stop = target + bytesOf(at);
  for (; target + 96 < stop; target += 128, source += 128) {
    addFour(target, source, factor);
    addFour(target + 32, source + 32, factor);
    addFour(target + 64, source + 64, factor);
    addFour(target + 96, source + 96, factor);
  }
  for (; target < stop; target += 32, source += 32) addFour(target, source, factor);
  return at + NEXT;
}

/** Whether another instruction adds to the same cells as the one at `at`, and does not take its factor from them. */
function canJoin(at: usize, other: usize): bool {
  if (field(other, Instruction.operation) !== Operation.factorRight) return false;
  const target = cell(at, Instruction.target);
  const factor = cell(other, Instruction.factor);
  const bytes = bytesOf(at);
  if (cell(other, Instruction.target) !== target || bytesOf(other) !== bytes) return false;
  return factor < target || factor >= target + bytes;
}

function plusTerm(sum: v128, source: usize, factor: v128): v128 {
  return plus(sum, times(v128.load(source), factor));
}

/** Runs four instructions in one sweep, which loads and stores their target once. */
function multiplyFourLong(at: usize): usize {
  const factor0 = factorOf(at);
  const factor1 = factorOf(at + NEXT);
  const factor2 = factorOf(at + 2 * NEXT);
  const factor3 = factorOf(at + 3 * NEXT);
  let source0 = cell(at, Instruction.source);
  let source1 = cell(at + NEXT, Instruction.source);
  let source2 = cell(at + 2 * NEXT, Instruction.source);
  let source3 = cell(at + 3 * NEXT, Instruction.source);
  let target = cell(at, Instruction.target);
  const stop = target + bytesOf(at);
  // Unless the loop is sure to run, V8 moves the factors' own products into it.
  do {
    let low = plusTerm(v128.load(target), source0, factor0);
    low = plusTerm(plusTerm(plusTerm(low, source1, factor1), source2, factor2), source3, factor3);
    v128.store(target, low);
    let high = plusTerm(v128.load(target, 16), source0 + 16, factor0);
    high = plusTerm(plusTerm(plusTerm(high, source1 + 16, factor1), source2 + 16, factor2), source3 + 16, factor3);
    v128.store(target, high, 16);
    source0 += 32;
    source1 += 32;
    source2 += 32;
    source3 += 32;
  } while ((target += 32) < stop);
  return at + 4 * NEXT;
}

/** Runs products in reverse, from `at` down. A cell's outside value is `outside` bytes further on. */
export function unmultiply(at: usize, outside: usize): usize {
  do {
    const around = outside + cell(at, Instruction.target);
    const source = cell(at, Instruction.source);
    const fullWords = field(at, Instruction.fullWords);
    const starts = field(at, Instruction.starts);
    const both = factorOf(at);
    let sum = zeros();
    if ((fullWords | (starts & (starts - 1))) === 0) {
      const i = (<usize>ctz(starts)) << 3;
      addOne(outside + source + i, times(one(around + i), both));
      sum = times(one(around + i), one(source + i));
    } else {
      for (let i = from(fullWords, starts), stop = to(fullWords, starts); i < stop; i += 32) {
        sum = plus(sum, dotFour(around + i, source + i));
        addFour(outside + source + i, around + i, both);
      }
      sum = sumOfLanes(sum);
    }
    const factor = cell(at, Instruction.factor);
    const weight = cell(at, Instruction.weight);
    addOne(outside + factor, times(sum, one(weight)));
    addOne(outside + weight, times(sum, one(factor)));
    at -= NEXT;
  } while (at >= CODE && field(at, Instruction.operation) <= Operation.factorLeft);
  return at;
}
