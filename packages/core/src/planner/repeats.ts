/*
 * On a long ambiguous input, the wide cells of a column mostly have the same items as in the column before. Rows do not
 * move, and every column is held in the same place, so those cells then need the same instructions too. The planner
 * records them once, and has them run again.
 *
 * The recording is of the cells from start 0 on, and grows by a group of cells at a time. It holds for a column that
 * comes to those cells in the same *state*: the same items in them so far, and the same symbols that may end.
 */
import { flush, write } from "./emit.js";
import { Ahead, Field, Flag, Instruction, Operation, Table } from "./layout.js";
import { copySeven, field, get, set, setField, type int } from "./memory.js";
import { addBits, at, maskIndex, put } from "./tables.js";

/** How many cells are recorded at once. The vector evaluator sums this many long rows in one sweep. */
export const GROUP = 4;
const LEAST_MARGIN = 3;
const GREATEST_MARGIN = 19;

/** Cells up to this width are not recorded, since they may still gain items as they widen. Each failure raises it. */
function margin(): int {
  const grown = LEAST_MARGIN + 2 * get(Field.failures);
  return grown < GREATEST_MARGIN ? grown : GREATEST_MARGIN;
}

/** The starts in a word that are less than `stop`. */
function startsBefore(stop: int, word: int): int {
  return word < stop >> 5 ? -1 : ~(-1 << stop);
}

/** How many integers of flags a state begins with. Each holds the flags of four symbols. */
function flagCount(): int {
  return (get(Field.symbols) + 3) >> 2;
}

function mayEndFlags(index: int): int {
  return at(Table.lookahead, Ahead.flags + index) & (Flag.mayEnd * 0x01010101);
}

function saveState(table: Table, cells: int): void {
  for (let i = 0; i < flagCount(); i++) put(table, i, mayEndFlags(i));
  for (let word = 0; 32 * word < cells; word++)
    for (let mask = maskIndex(0, word); mask < maskIndex(0, word + 1); mask++)
      put(table, flagCount() + mask, at(Table.present, mask) & startsBefore(cells, word));
}

function isInRecordedState(cells: int): boolean {
  let differences = 0;
  for (let i = 0; i < flagCount(); i++) differences |= at(Table.stateBefore, i) ^ mayEndFlags(i);
  for (let word = 0; 32 * word < cells; word++)
    for (let mask = maskIndex(0, word); mask < maskIndex(0, word + 1); mask++)
      differences |= at(Table.stateBefore, flagCount() + mask) ^ (at(Table.present, mask) & startsBefore(cells, word));
  return differences === 0;
}

/** Readies the next group of cells to be recorded, if they are wide, and they and all wider cells have items. */
export function beginRecording(): void {
  const cells = get(Field.recordedCells) + GROUP;
  set(Field.repeatable, 0);
  if (cells + margin() > get(Field.end)) return;
  for (let word = 0; 32 * word < cells; word++) if (at(Table.unfinished, word) !== startsBefore(cells, word)) return;
  flush();
  saveState(Table.spareState, cells);
  set(Field.repeatable, 1);
}

/** Finishes the recorded cells from the recording, if that holds. Otherwise forgets it. */
export function repeat(): void {
  const cells = get(Field.recordedCells);
  if (cells > 0 && !isInRecordedState(cells)) {
    set(Field.failures, get(Field.failures) + 1);
    set(Field.recordedCells, 0);
    set(Field.firstRecorded, get(Table.instructions));
    return;
  }
  for (let word = 0; 32 * word < cells; word++) {
    for (let mask = maskIndex(0, word); mask < maskIndex(0, word + 1); mask++)
      addBits(Table.present, mask, at(Table.stateAfter, flagCount() + mask));
    put(Table.unfinished, word, 0);
    set(Field.widest, 0);
  }
  // `recordLongRows` may make two instructions of each.
  const room = 2 * (get(Field.nextInstruction) - get(Table.instructions));
  if (get(Field.repeatable) && get(Field.firstRecorded) - room >= get(Table.recording)) recordGroup();
  if (get(Field.recordedCells) === 0) return;
  for (let group = 0; 32 * group < get(Field.symbols); group++) put(Table.liveGroups, group, 1);
  if (get(Field.nextInstruction) > get(Table.instructions)) flush();
  // The buffer comes right after the recording, so the next flush takes both.
  set(Field.firstInstruction, get(Field.firstRecorded));
}

/** Moves the buffer's instructions to the front of the recording. */
function recordGroup(): void {
  const first = get(Table.instructions);
  const stop = get(Field.nextInstruction);
  if (get(Field.allVectors)) recordLongRows(first, stop);
  for (let next = stop - Instruction.size; next >= first; next -= Instruction.size)
    if (field(next, Instruction.starts) !== 0) record(next);
  set(Field.nextInstruction, first);

  set(Field.recordedCells, get(Field.recordedCells) + GROUP);
  saveState(Table.stateAfter, get(Field.recordedCells));
  const state = get(Table.spareState);
  set(Table.spareState, get(Table.stateBefore));
  set(Table.stateBefore, state);
}

/** Puts a copy of an instruction at the front of the recording, and returns where that is. */
function record(instruction: int): int {
  const copy = get(Field.firstRecorded) - Instruction.size;
  copySeven(copy, instruction);
  set(Field.firstRecorded, copy);
  return copy;
}

/**
 * Most of a long row adds to cells that are wider than the group, which no instruction of the group reads. That part can
 * run after the group, next to the other rows that have the same parent.
 */
function recordLongRows(first: int, stop: int): void {
  for (let row = first; row < stop; row += Instruction.size) {
    if (field(row, Instruction.fullWords) === 0) continue;
    const target = field(row, Instruction.target);
    for (let other = row; other < stop; other += Instruction.size)
      if (field(other, Instruction.target) === target && field(other, Instruction.fullWords) !== 0)
        recordWidePart(other);
  }
}

/** Records a long row without its starts in the group, and leaves only those in the buffer. */
function recordWidePart(row: int): void {
  const firstInGroup = get(Field.recordedCells);
  const fullWords = field(row, Instruction.fullWords);
  const target = field(row, Instruction.target) + 32 * fullWords;
  const lastWord = ((target - get(Field.column)) % get(Field.stride)) >> 5;
  const wide = field(row, Instruction.starts) & startsBefore(firstInGroup, lastWord);
  const copy = record(row);
  setField(copy, Instruction.fullWords, wide === 0 ? fullWords - 1 : fullWords);
  setField(copy, Instruction.starts, wide === 0 ? -1 : wide);
  const source = field(row, Instruction.source) + 32 * fullWords;
  const inGroup = field(row, Instruction.starts) & ~wide;
  write(row, Operation.factorRight, target, source, field(row, Instruction.factor), 0, inGroup);
}
