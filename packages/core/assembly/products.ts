/*
 * The recurrence, and filing: `target[i] ⊕= source[i] ⊗ factor`. Every arithmetic here commutes, so the two are the
 * same. An absent entry is zero, so an instruction can run from its lowest start to its highest without looking at the
 * bits between. A function that runs instructions returns the address of the first instruction that it has not run.
 */
import { Instruction, Operation } from "../src/planner/layout.js";
import {
  addFour,
  addOne,
  address,
  CODE,
  one,
  plus,
  product,
  reverseFour,
  sumOfLanes,
  times,
  zeros,
} from "./arithmetic.js";
import { cell, field, from, NEXT, to } from "./instruction.js";
import { addFourRuns, addRun } from "./runs.js";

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

function sourceOf(at: usize): usize {
  return cell(at, Instruction.source);
}

/** Runs a product that has full words, together with the next three if they can join it. */
export function multiplyLong(at: usize): usize {
  const target = cell(at, Instruction.target);
  const second = at + NEXT;
  const third = second + NEXT;
  const fourth = third + NEXT;
  if (!canJoin(at, second) || !canJoin(at, third) || !canJoin(at, fourth)) {
    addRun(target, bytesOf(at), sourceOf(at), factorOf(at));
    return second;
  }
  addFourRuns(
    target,
    bytesOf(at),
    sourceOf(at),
    factorOf(at),
    sourceOf(second),
    factorOf(second),
    sourceOf(third),
    factorOf(third),
    sourceOf(fourth),
    factorOf(fourth),
  );
  return fourth + NEXT;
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
      for (let i = from(fullWords, starts), stop = to(fullWords, starts); i < stop; i += 32)
        sum = plus(sum, reverseFour(around + i, source + i, outside + source + i, both));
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
