/*
 * A block waits at a split as one row, with the starts of each of its left children. One instruction has the evaluator
 * multiply all of its productions, where rows would take thousands. The planner finds the same items as it would with
 * rows, from the block's links.
 */
import { addStarts, markStale } from "./column.js";
import { advanceTo, emit, write } from "./emit.js";
import { Block, BlockLink, Field, Instruction, Operation, Row, Table, Waiting } from "./layout.js";
import { countBits, field, get, setField, type int } from "./memory.js";
import { anyBit, at, itemCell, maskIndex, mayEnd, predictedStarts, put, rowStop, takeCells } from "./tables.js";

export function parentOf(block: int, place: int): int {
  return field(block + place, Block.symbols);
}

function leftsOf(block: int): int {
  return block + Block.symbols + field(block, Block.parentCount);
}

export function rightsOf(block: int): int {
  return leftsOf(block) + field(block, Block.leftCount);
}

/** Where the links of the parent at `place` begin, and those of the parent before it stop. */
export function firstLink(block: int, place: int): int {
  const lists = block + field(block, Block.links);
  return lists + field(block, Block.parentCount) + 1 + field(lists, place);
}

export function blockOf(row: int): int {
  return at(Table.blockAt, field(row, Row.right));
}

/** A block's row is followed by a mask for each left child. */
export function afterBlockRow(row: int): int {
  return row + Row.size + field(blockOf(row), Block.leftCount);
}

/** The starts of a link's left child. */
export function leftStarts(row: int, link: int): int {
  return field(row + field(link, BlockLink.left), Row.size);
}

/** Writes the blocks' rows from `row` on, and returns where they stop. */
export function fileBlocks(row: int): int {
  for (let number = 0; number < get(Field.blocks); number++) {
    const block = at(Table.blockAt, number);
    for (let place = 0; place < get(Field.liveWordCount); place++) {
      const word = at(Table.liveWords, place);
      const starts = saveLefts(row, block, word) & wantedStarts(block, word);
      if (starts === 0) continue;
      setField(row, Row.right, number);
      setField(row, Row.word, word);
      setField(row, Instruction.starts, starts);
      if (get(Field.valued)) makeEntries(row);
      row = afterBlockRow(row);
    }
  }
  return row;
}

function takeAligned(count: int): int {
  takeCells(-get(Field.nextCell) & 3);
  return takeCells(count);
}

/** Gives a block's row an entry for each start: its left children's values or, if `leftFirst`, the matrix made from them. */
function makeEntries(row: int): void {
  const block = blockOf(row);
  const starts = field(row, Instruction.starts);
  const size = field(block, Block.leftFirst) ? field(block, Block.matrixSize) : field(block, Block.leftCount);
  const entries = takeAligned(countBits(starts) * size);
  setField(row, Instruction.source, entries);
  emit(Operation.fileBlock, entries, itemCell(0, 32 * field(row, Row.word)), field(row, Row.right), 0, starts);
}

/** Puts the starts of each left child after the row, and returns the starts of any. */
function saveLefts(row: int, block: int, word: int): int {
  let found = 0;
  for (let i = 0; i < field(block, Block.leftCount); i++) {
    const starts = at(Table.present, maskIndex(get(leftsOf(block) + i), word));
    setField(row + i, Row.size, starts);
    found |= starts;
  }
  return found;
}

/** The starts in a word at which any of a block's parents is predicted. */
function wantedStarts(block: int, word: int): int {
  let wanted = 0;
  for (let i = 0; i < field(block, Block.parentCount); i++) wanted |= predictedStarts(parentOf(block, i), word);
  return wanted;
}

/** Puts in `blockRights` the right children that are present from `split` to the end. Returns whether there are any. */
function findPresentRights(block: int, split: int): boolean {
  const masks = get(Table.present) + maskIndex(0, split >> 5);
  const rights = rightsOf(block);
  let any = 0;
  for (let i = field(block, Block.rightCount) - 1, group = 0; i >= 0; i--) {
    group = (group << 1) | ((get(masks + get(rights + i)) >> split) & 1);
    if ((i & 31) !== 0) continue;
    put(Table.blockRights, i >> 5, group);
    any |= group;
    group = 0;
  }
  return any !== 0;
}

/** The recurrence, for the blocks that wait at `split`, where the cell is finished. */
export function combineBlocks(split: int): void {
  for (let row = rowStop(split, Waiting.tags); row < rowStop(split, Waiting.blocks); row = afterBlockRow(row)) {
    const block = blockOf(row);
    if (!findPresentRights(block, split)) continue;
    const word = field(row, Row.word);
    const starts = field(row, Instruction.starts);
    for (let i = 0; i < field(block, Block.parentCount); i++) {
      const parent = parentOf(block, i);
      const absent = starts & ~at(Table.present, maskIndex(parent, word));
      if (absent === 0) continue;
      const wanted = absent & predictedStarts(parent, word) & -mayEnd(parent);
      const made = startsMade(row, firstLink(block, i), firstLink(block, i + 1), wanted);
      addStarts(parent, word, made);
      // The evaluator adds to every parent at every start.
      if (made !== absent) markStale(parent, word, starts);
    }
    if (get(Field.valued)) emitCombine(row, split);
  }
}

function emitCombine(row: int, split: int): void {
  const block = blockOf(row);
  const column = itemCell(0, 32 * field(row, Row.word));
  const entries = field(row, Instruction.source);
  const starts = field(row, Instruction.starts);
  const address = get(Field.nextInstruction);
  write(address, Operation.combineBlock, column, entries, field(row, Row.right), itemCell(0, split), starts);
  if (!field(block, Block.leftFirst) && get(Field.nextCell) < get(Field.matrixLimit))
    setField(address, Instruction.weight, takeAligned(field(block, Block.matrixSize)));
  advanceTo(address + Instruction.size);
}

/** Those of the `wanted` starts at which one of some links has both its children. The first few links mostly find all. */
function startsMade(row: int, link: int, stop: int, wanted: int): int {
  let missing = wanted;
  for (; link < stop && missing !== 0; link += BlockLink.size)
    missing &= ~(
      leftStarts(row, link) &
      -anyBit(field(link, BlockLink.rights) & at(Table.blockRights, field(link, BlockLink.group)))
    );
  return wanted & ~missing;
}
