import { Field, Instruction, ONE, Operation, Table } from "./layout.js";
import { get, run, set, setField, type int } from "./memory.js";
import { takeCells } from "./tables.js";

export function write(
  address: int,
  operation: Operation,
  target: int,
  source: int,
  factor: int,
  fullWords: int,
  starts: int,
): void {
  setField(address, Instruction.operation, operation);
  setField(address, Instruction.target, target);
  setField(address, Instruction.source, source);
  setField(address, Instruction.factor, factor);
  setField(address, Instruction.fullWords, fullWords);
  setField(address, Instruction.starts, starts);
  setField(address, Instruction.weight, ONE);
}

/** Notes that instructions have been written up to `address`. There is room for one at least after this. */
export function advanceTo(address: int): void {
  set(Field.nextInstruction, address);
  if (address !== get(Field.instructionLimit)) return;
  set(Field.repeatable, 0);
  flush();
}

/** Passes the buffer's instructions to the evaluators, and empties it. */
export function flush(): void {
  const stop = get(Field.nextInstruction);
  set(Field.nextInstruction, get(Table.instructions));
  run(get(Table.instructions), stop);
}

export function emit(operation: Operation, target: int, source: int, factor: int, fullWords: int, starts: int): void {
  const address = get(Field.nextInstruction);
  write(address, operation, target, source, factor, fullWords, starts);
  advanceTo(address + Instruction.size);
}

/** `values[target] ⊕= values[left] ⊗ values[right]` */
export function emitProduct(target: int, left: int, right: int): void {
  emit(Operation.factorRight, target, left, right, 0, 1);
}

/** The same with a third factor, which only vector evaluators can take. */
export function emitWeighted(target: int, left: int, right: int, weight: int): void {
  const address = get(Field.nextInstruction);
  write(address, Operation.factorRight, target, left, right, 0, 1);
  setField(address, Instruction.weight, weight);
  advanceTo(address + Instruction.size);
}

/** A new cell, with `values[left] ⊗ values[right]`. */
export function product(left: int, right: int): int {
  const cell = takeCells(1);
  // If the instruction were repeated, the cell would no longer start as `zero`.
  set(Field.repeatable, 0);
  emitProduct(cell, left, right);
  return cell;
}
