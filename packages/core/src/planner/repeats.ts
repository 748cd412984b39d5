/*
 * On a long ambiguous input, the wide cells of a column mostly have the same items as in the column before. Rows do not
 * move, and every column is held in the same place, so those cells then need the same instructions too. The planner
 * records them once, and has them run again.
 *
 * The recording is of the cells from start 0 on, and grows by a group of cells at a time. It holds for a column that
 * comes to those cells in the same *state*: the same items in them so far, and the same symbols that may end.
 */
import { emit, flush, write } from "./emit.js";
import { Ahead, Field, Flag, Instruction, Operation, Table } from "./layout.js";
import { copySeven, field, get, run, set, setField, type int } from "./memory.js";
import { at, maskIndex, put } from "./tables.js";

/** How many cells are recorded at once. The vector evaluator sums this many long rows in one sweep. */
export const GROUP = 4;
/** A vector evaluator has room for a copy of a recording of this many integers. */
const LONGEST_REPEAT = 3500 * Instruction.size;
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

/** Writes the state of the cells that start before `cells`. */
function saveState(state: int, cells: int): void {
  for (let i = 0; i < flagCount(); i++) set(state + i, mayEndFlags(i));
  const symbols = get(Field.symbols);
  const present = get(Table.present);
  const masks = state + flagCount();
  for (let word = 0, mask = 0; 32 * word < cells; word++) {
    const starts = startsBefore(cells, word);
    for (const stop = mask + symbols; mask < stop; mask++) set(masks + mask, get(present + mask) & starts);
  }
}

function isInState(state: int, cells: int): boolean {
  let differences = 0;
  for (let i = 0; i < flagCount(); i++) differences |= get(state + i) ^ mayEndFlags(i);
  const symbols = get(Field.symbols);
  const present = get(Table.present);
  const masks = state + flagCount();
  for (let word = 0, mask = 0; 32 * word < cells; word++) {
    const starts = startsBefore(cells, word);
    for (const stop = mask + symbols; mask < stop; mask++)
      differences |= get(masks + mask) ^ (get(present + mask) & starts);
  }
  return differences === 0;
}

/** Gives the cells that start before `cells` the items that they have in a state, and marks them as finished. */
function addItems(state: int, cells: int): void {
  const words = (cells + 31) >> 5;
  const present = get(Table.present);
  const masks = state + flagCount();
  for (let mask = 0, stop = maskIndex(0, words); mask < stop; mask++)
    set(present + mask, get(present + mask) | get(masks + mask));
  for (let word = 0; word < words; word++) put(Table.unfinished, word, 0);
  set(Field.widest, 0);
}

/** Readies the next group of cells to be recorded, if they are wide, and they and all wider cells have items. */
export function beginRecording(): void {
  const cells = get(Field.recordedCells) + GROUP;
  set(Field.repeatable, 0);
  if (cells + margin() > get(Field.end)) return;
  for (let word = 0; 32 * word < cells; word++) if (at(Table.unfinished, word) !== startsBefore(cells, word)) return;
  // The group's instructions must all fit in the buffer, so empty it if it is more than half full.
  if (2 * get(Field.nextInstruction) > get(Table.instructions) + get(Field.instructionLimit)) flush();
  set(Field.firstOfGroup, get(Field.nextInstruction));
  saveState(get(Table.spareState), cells);
  set(Field.repeatable, 1);
}

/** Finishes the recorded cells from the recording, if that holds. Otherwise forgets it. */
export function repeat(): void {
  const cells = get(Field.recordedCells);
  if (cells > 0 && !isInState(get(Table.stateBefore), cells)) {
    // The buffer may still have instructions that refer to the recording.
    flush();
    set(Field.failures, get(Field.failures) + 1);
    set(Field.recordedCells, 0);
    set(Field.firstRecorded, get(Table.instructions));
    return;
  }
  if (cells > 0) addItems(get(Table.stateAfter), cells);
  // `recordLongRows` may make two instructions of each.
  const room = 2 * (get(Field.nextInstruction) - get(Field.firstOfGroup));
  if (get(Field.repeatable) && get(Field.firstRecorded) - room >= get(Table.recording)) recordGroup();
  if (get(Field.recordedCells) === 0) return;
  for (let group = 0; 32 * group < get(Field.symbols); group++) put(Table.liveGroups, group, 1);
  if (!get(Field.valued)) return;
  if (isRunByReference()) emit(Operation.repeat, get(Table.instructions), get(Field.firstRecorded), 0, 0, 0);
  else {
    flush();
    run(get(Field.firstRecorded), get(Table.instructions));
  }
}

/** Whether one `repeat` instruction can stand for the recording. The outside pass needs the instructions themselves. */
function isRunByReference(): boolean {
  return !get(Field.reversible) && get(Table.instructions) - get(Field.firstRecorded) <= LONGEST_REPEAT;
}

/** Moves the group's instructions from the buffer to the front of the recording. */
function recordGroup(): void {
  const first = get(Field.firstOfGroup);
  const stop = get(Field.nextInstruction);
  const older = get(Field.firstRecorded);
  if (get(Field.allVectors)) recordLongRows(first, stop);
  for (let next = stop - Instruction.size; next >= first; next -= Instruction.size)
    if (field(next, Instruction.starts) !== 0) record(next);
  set(Field.nextInstruction, first);
  if (get(Field.valued) && isRunByReference())
    emit(Operation.record, get(Table.instructions), get(Field.firstRecorded), older, 0, 0);

  set(Field.recordedCells, get(Field.recordedCells) + GROUP);
  saveState(get(Table.stateAfter), get(Field.recordedCells));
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
