/* The vector evaluator. It does what `src/evaluators/loops.ts` does, four values at a time. */
import { Instruction, Operation } from "../src/planner/layout.js";
import { addOne, address, CODE, one, RECORDING_STOP, times, zero } from "./arithmetic.js";
import { combineBlock, fileBlock, uncombineBlock, unfileBlock } from "./blocks.js";
import { cell, field, NEXT } from "./instruction.js";
import { isShort, multiplyLong, multiplyShort, unmultiply } from "./products.js";
import { release } from "./release.js";

/**
 * Runs the instructions from `first` up to `stop`, and returns where it stopped. It stops early at a `closeCycle` or a
 * `record`, which the host carries out.
 */
export function forward(first: i32, stop: i32, offset: i32): i32 {
  // With this after the last instruction, no loop has to look for the end.
  store<i32>(CODE + 4 * (stop + Instruction.operation), Operation.closeCycle);
  let at = CODE + 4 * first;
  for (;;) {
    const operation = field(at, Instruction.operation);
    if (isShort(at)) at = multiplyShort(at);
    else if (operation === Operation.factorRight) at = multiplyLong(at);
    else if (operation === Operation.release) at = release(at, (<usize>offset) << 3);
    else if (operation === Operation.closeCycle || operation === Operation.record) break;
    else at = runOther(at);
  }
  return (<i32>(at - CODE)) >> 2;
}

function runOther(at: usize): usize {
  const operation = field(at, Instruction.operation);
  const target = cell(at, Instruction.target);
  const source = cell(at, Instruction.source);
  const factor = field(at, Instruction.factor);
  const fullWords = field(at, Instruction.fullWords);
  const starts = field(at, Instruction.starts);
  if (operation === Operation.scale) v128.store64_lane(target, times(one(address(factor)), one(target)), 0);
  else if (operation === Operation.erase) store<f64>(target, zero());
  else if (operation === Operation.fileBlock) fileBlock(factor, target, source, starts);
  else if (operation === Operation.combineBlock)
    combineBlock(factor, target, source, address(fullWords), starts, field(at, Instruction.weight));
  else if (operation === Operation.repeat) repeat(field(at, Instruction.target) - field(at, Instruction.source));
  return at + NEXT;
}

/** Runs the copy of the recording, which has so many integers. */
function repeat(length: i32): void {
  const stop = (<i32>(RECORDING_STOP - CODE)) >> 2;
  forward(stop - length, stop, 0);
}

/** Runs the instructions before `stop` in reverse, down to 0 or to one that closes a cycle. Returns where that is. */
export function backward(stop: i32, outsideCells: i32): i32 {
  const outside = (<usize>outsideCells) << 3;
  let at = CODE + 4 * stop - NEXT;
  for (; at >= CODE; at -= NEXT) {
    const operation = field(at, Instruction.operation);
    let target = cell(at, Instruction.target);
    const source = cell(at, Instruction.source);
    const factor = cell(at, Instruction.factor);
    const fullWords = field(at, Instruction.fullWords);
    const starts = field(at, Instruction.starts);
    if (operation <= Operation.factorLeft) at = unmultiply(at, outside) + NEXT;
    else if (operation === Operation.release) {
      for (let bits = starts; bits !== 0; bits &= bits - 1, target += 8)
        store<f64>(source + ((<usize>ctz(bits)) << 3), load<f64>(target));
    } else if (operation === Operation.closeCycle) break;
    else if (operation === Operation.credit) addOne(outside + factor, times(one(outside + target), one(source)));
    else if (operation === Operation.erase) store<f64>(outside + target, zero());
    else if (operation === Operation.scale) {
      store<f64>(outside + factor, load<f64>(outside + target));
      v128.store64_lane(outside + target, times(one(outside + target), one(factor)), 0);
    } else if (operation === Operation.fileBlock)
      unfileBlock(field(at, Instruction.factor), target, source, starts, outside);
    else
      uncombineBlock(
        field(at, Instruction.factor),
        target,
        source,
        address(fullWords),
        starts,
        field(at, Instruction.weight),
        outside,
      );
  }
  return (<i32>(at - CODE)) >> 2;
}
