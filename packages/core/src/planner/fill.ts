/*
 * CYK, a column at a time:
 *
 *     value(parent, start, end) = ⊕ weight ⊗ value(left, start, split) ⊗ value(right, split, end)
 *
 * over the productions `parent → left right` and the splits. The first two factors do not depend on the end, so they
 * are multiplied once, in `rows.ts`, and wait in a row at the split. Here each finished right child meets those rows.
 */
import { combineBlocks } from "./blocks.js";
import { add, addFullWords, listLiveSymbols, markCells } from "./column.js";
import { advanceTo, emitProduct } from "./emit.js";
import { Ahead, Field, Instruction, ONE, Row, Table, Waiting } from "./layout.js";
import { copySeven, field, get, getByte, highestBit, set, type int } from "./memory.js";
import { beginRecording, GROUP, repeat } from "./repeats.js";
import { finishItems } from "./steps.js";
import { addBits, at, firstRow, isPredicted, itemCell, maskIndex, mayEnd, put, rowStop } from "./tables.js";

/** Adds the items that read a token from `start` to the column's end. The arc's value is in the cell `arc`. */
export function scan(terminal: int, start: int, arc: int): void {
  for (let i = at(Table.lexiconFirst, terminal); i < at(Table.lexiconFirst, terminal + 1); i += 2) {
    const parent = at(Table.lexicon, i);
    if (!mayEnd(parent) || !isPredicted(parent, start)) continue;
    add(parent, start);
    addBits(Table.scanned, start >> 5, 1 << start);
    if (get(Field.valued)) emitProduct(itemCell(parent, start), at(Table.lexicon, i + 1), arc);
  }
}

/** Adds an item that is carried over from an enclosed span, with the value in `cell`. See `Enclosure`. */
export function carry(symbol: int, start: int, cell: int): void {
  add(symbol, start);
  addBits(Table.scanned, start >> 5, 1 << start);
  addBits(Table.carried, maskIndex(symbol, start >> 5), 1 << start);
  if (get(Field.valued)) emitProduct(itemCell(symbol, start), ONE, cell);
}

/** Finishes the column. */
export function fill(): void {
  // This only saves time: a recording may hold the plan for the widest cells. See `repeats.ts`.
  if (get(Field.repeats)) {
    const recorded = get(Field.recordedCells);
    finishCells(recorded + GROUP);
    beginRecording();
    finishCells(recorded);
    repeat();
  }
  finishCells(0);
  listLiveSymbols();
}

/** Goes from the narrowest cell to the one that starts at `first`. It visits only the cells that have items. */
function finishCells(first: int): void {
  for (let place = 0; place < get(Field.liveWordCount); place++) {
    const word = at(Table.liveWords, place);
    while (at(Table.unfinished, word) !== 0) {
      const split = 32 * word + highestBit(at(Table.unfinished, word));
      if (split < first) return;
      finishItems(split);
      combine(split);
      if (get(Field.blocks)) combineBlocks(split);
      put(Table.unfinished, word, at(Table.unfinished, word) & ~(1 << split));
      set(Field.widest, split);
    }
  }
}

/** The recurrence: each row that waits at `split` is completed if its right child is there, from the split to the end. */
function combine(split: int): void {
  const readsToken = (at(Table.scanned, split >> 5) & (1 << split)) !== 0;
  const stop = rowStop(split, readsToken ? Waiting.tags : Waiting.phrases);
  for (let row = firstRow(split); row < stop;) {
    // The buffer must have room for an instruction for each row. An instruction has fewer than 8 integers.
    const room = Row.size * (1 + ((get(Field.instructionLimit) - get(Field.nextInstruction) - 1) >> 3));
    const last = row + room < stop ? row + room : stop;
    const listed = listCompleted(row, last, split);
    for (let next = get(Table.list); next < listed;) next = complete(next, listed);
    advanceTo(get(Field.nextInstruction));
    row = last;
  }
}

/**
 * Lists the rows that are completed, and returns where the list stops. It writes every row down, and moves on only past
 * those that count, which is faster than a branch that the processor cannot predict.
 */
function listCompleted(row: int, stop: int, split: int): int {
  const rights = get(Table.present) + maskIndex(0, split >> 5);
  const flags = get(Table.lookahead);
  let next = get(Table.list);
  for (; row < stop; row += Row.size) {
    set(next, row);
    next +=
      (get(rights + field(row, Row.right)) >> split) & (getByte(flags, 4 * Ahead.flags + field(row, Row.parent)) >> 1);
  }
  return next;
}

/** Makes the parents of the listed rows from `next` on, for as long as they have one word. Returns where it stopped. */
function complete(next: int, stop: int): int {
  let row = get(next);
  const word = field(row, Row.word);
  const fullWords = field(row, Instruction.fullWords);
  if (fullWords !== 0) addFullWords(field(row, Row.parent), word - fullWords, word);
  const parents = get(Table.present) + maskIndex(0, word);
  const groups = get(Table.liveGroups);
  const step = get(Field.valued) * Instruction.size;
  let instruction = get(Field.nextInstruction);
  let cells = 0;
  for (;;) {
    const parent = field(row, Row.parent);
    const starts = field(row, Instruction.starts);
    set(parents + parent, get(parents + parent) | starts);
    set(groups + (parent >> 5), 1);
    cells |= starts;
    copySeven(instruction, row);
    instruction += step;
    if (++next === stop) break;
    row = get(next);
    if (((field(row, Row.word) ^ word) | field(row, Instruction.fullWords)) !== 0) break;
  }
  set(Field.nextInstruction, instruction);
  markCells(word, cells);
  return next;
}
