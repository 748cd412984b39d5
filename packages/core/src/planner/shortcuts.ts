import { emit, product } from "./emit.js";
import { Field, Instruction, ONE, Operation, Row, Table, Waiting } from "./layout.js";
import { field, get, lowestBit, setField, type int } from "./memory.js";
import { addBits, at, firstRow, isPredicted, maskIndex, rowStop } from "./tables.js";

/** Where more rows than this wait, the input is far from deterministic, and they are not searched. */
const MOST_ROWS = 128;

/**
 * Keeps right recursion linear (Leo 1991). If a row can make just one item, and that item's only use is to complete one
 * earlier row with one start, then the row goes straight to that row's parent, with the product of both entries.
 */
export function takeShortcut(row: int): void {
  if (!hasOneStart(row)) return;
  const parent = field(row, Row.parent);
  const start = 32 * field(row, Row.word) + lowestBit(field(row, Instruction.starts));
  const earlier = onlyRowFor(parent, start);
  if (earlier < 0 || !hasOneStart(earlier)) return;
  for (let i = at(Table.firstParentsFirst, parent); i < at(Table.firstParentsFirst, parent + 1); i++)
    if (isPredicted(at(Table.firstParents, i), start)) return;

  addBits(Table.skipped, maskIndex(parent, start >> 5), 1 << start);
  if (get(Field.valued)) {
    const entry = product(onlyEntry(earlier), onlyEntry(row));
    setField(row, Instruction.weight, ONE);
    // The entry stands in for items, so a copy of it is released, to check its range as theirs would be.
    emit(Operation.release, 0, product(ONE, entry), 0, 0, 1);
    setField(row, Instruction.source, entry - lowestBit(field(earlier, Instruction.starts)));
  }
  setField(row, Instruction.target, field(earlier, Instruction.target));
  setField(row, Row.parent, field(earlier, Row.parent));
  setField(row, Row.word, field(earlier, Row.word));
  setField(row, Instruction.starts, field(earlier, Instruction.starts));
}

/** The row that waits for `right` at `split`, or -1 unless there is exactly one and no block waits there. */
function onlyRowFor(right: int, split: int): int {
  const stop = rowStop(split, Waiting.tags);
  if (stop - firstRow(split) > MOST_ROWS * Row.size || rowStop(split, Waiting.blocks) > stop) return -1;
  let found = -1;
  for (let row = firstRow(split); row < stop; row += Row.size) {
    if (field(row, Row.right) !== right) continue;
    if (found >= 0) return -1;
    found = row;
  }
  return found;
}

function hasOneStart(row: int): boolean {
  const starts = field(row, Instruction.starts);
  return (field(row, Instruction.fullWords) | (starts & (starts - 1))) === 0;
}

/** The cell with a row's one entry, weight and all. */
function onlyEntry(row: int): int {
  const cell = field(row, Instruction.source) + lowestBit(field(row, Instruction.starts));
  return field(row, Instruction.weight) === ONE ? cell : product(field(row, Instruction.weight), cell);
}
