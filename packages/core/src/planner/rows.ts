/* Between two columns: the finished column's items become the rows that wait at its end, which is their split. */
import { fileBlocks } from "./blocks.js";
import { write } from "./emit.js";
import { Ahead, Field, Instruction, Operation, Pair, Row, Table, Waiting } from "./layout.js";
import { countBits, field, get, highestBit, lowestBit, set, setField, type int } from "./memory.js";
import { weighRows } from "./entries.js";
import { predict } from "./predict.js";
import { takeShortcut } from "./shortcuts.js";
import { anyBit, at, firstRow, itemCell, maskIndex, put } from "./tables.js";

/** Sorting fewer rows than this by their length would cost more than it saves. */
const FEWEST_SORTED = 16;
/** A row's length is from 0 to 32. */
const LENGTHS = 33;
/** Rows are sorted by their length, by their word modulo 4, and by whether they wait for a phrase or a tag. */
export const BUCKETS = LENGTHS * 4 * 2;

function mostRows(): int {
  return Row.size * get(Field.liveWordCount) * at(Table.lookahead, Ahead.pairCount);
}

/** How long the memory must be for `fileRows`. */
export function roomToFile(): int {
  const blockRows = get(Field.blocks) * get(Field.liveWordCount) * (Row.size + get(Field.symbols));
  return get(Field.nextRow) + Waiting.size + 2 * mostRows() + Row.size + blockRows;
}

/** Opens a row for each pair whose right child may begin here, at the starts where its parent is predicted. */
export function fileRows(goal: int): void {
  const split = get(Field.end);
  const waiting = get(Field.nextRow);
  put(Table.waiting, split, waiting);
  // Rows are first drafted after the room that they will take, with their pairs in place of their entries.
  const drafts = firstRow(split) + mostRows();
  const liveSets = gatherLefts();
  const stop = sortRows(drafts, draftRows(drafts), waiting);
  if (get(Field.valued)) weighRows(firstRow(split), stop);
  if (get(Field.shortcuts)) for (let row = firstRow(split); row < stop; row += Row.size) takeShortcut(row);
  set(Field.nextRow, fileBlocks(stop));
  setField(waiting, Waiting.blocks, get(Field.nextRow));

  clearListed(get(Table.liveLeftCount), liveSets);
  for (let place = 0; place < get(Field.liveWordCount); place++)
    clearListed(get(Table.setStarts) + place * get(Field.leftSets), liveSets);
  predict(goal);
}

/** Sets to 0 a table's entries for the first `count` left sets in the list. */
function clearListed(table: int, count: int): void {
  for (let next = get(Table.list), stop = next + count; next < stop; next++) set(table + get(next), 0);
}

/** Notes each left set's live symbols and their starts. Lists the sets that have any, and returns how many those are. */
function gatherLefts(): int {
  const counts = get(Table.liveLeftCount);
  const list = get(Table.list);
  const liveLefts = get(Table.liveLefts);
  const setFirst = get(Table.setFirst);
  let liveSets = 0;
  for (let i = 0; i < get(Field.liveSymbolCount); i++) {
    const left = at(Table.liveSymbols, i);
    const first = get(Table.setsOfLeft) + at(Table.setsOfLeftFirst, left);
    const stop = get(Table.setsOfLeft) + at(Table.setsOfLeftFirst, left + 1);
    for (let next = first; next < stop; next += 2) {
      const leftSet = get(next);
      const count = get(counts + leftSet);
      const live = liveLefts + get(setFirst + leftSet) + count;
      set(counts + leftSet, count + 2);
      setField(live, 0, left);
      setField(live, 1, field(next, 1));
      set(list + liveSets, leftSet);
      liveSets += 1 - anyBit(count);
    }
    for (let place = 0; first < stop && place < get(Field.liveWordCount); place++) {
      const starts = at(Table.present, maskIndex(left, at(Table.liveWords, place)));
      const masks = get(Table.setStarts) + place * get(Field.leftSets);
      for (let next = first; next < stop; next += 2) set(masks + get(next), get(masks + get(next)) | starts);
    }
  }
  return liveSets;
}

/** Writes rows from `first` on, a word at a time, and returns where they stop. */
function draftRows(first: int): int {
  let previous = first;
  let next = first;
  for (let place = get(Field.liveWordCount) - 1; place >= 0; place--) {
    const stop = draftWord(next, place);
    joinFullWords(previous, next, stop);
    previous = next;
    next = stop;
  }
  return next;
}

function draftWord(row: int, place: int): int {
  const word = at(Table.liveWords, place);
  const found = get(Table.setStarts) + place * get(Field.leftSets);
  const predicted = get(Table.predicted) + maskIndex(0, word);
  const pairs = get(Table.pairs);
  const first = get(Table.lookahead) + Ahead.flags + ((get(Field.symbols) + 3) >> 2);
  for (let next = first, stop = first + at(Table.lookahead, Ahead.pairCount); next < stop; next++) {
    const pair = pairs + get(next);
    const starts = get(found + field(pair, Pair.leftSet)) & get(predicted + field(pair, Pair.parentClass));
    setField(row, Row.word, word);
    setField(row, Instruction.fullWords, 0);
    setField(row, Instruction.starts, starts);
    setField(row, Instruction.source, pair);
    row += Row.size * anyBit(starts);
  }
  return row;
}

/** Makes each row from `first` up to `stop` take over its pair's row in the word before, if that is full. */
function joinFullWords(previous: int, first: int, stop: int): void {
  for (let row = first; previous < first; previous += Row.size) {
    if (field(previous, Instruction.starts) !== -1) continue;
    while (row < stop && field(row, Instruction.source) < field(previous, Instruction.source)) row += Row.size;
    const fullWords = field(previous, Instruction.fullWords) + 1;
    if (row === stop || field(row, Instruction.source) !== field(previous, Instruction.source)) continue;
    if (field(row, Row.word) !== field(previous, Row.word) + 1) continue;
    setField(row, Instruction.fullWords, fullWords);
    setField(previous, Instruction.starts, 0);
  }
}

/**
 * Puts the drafts in their places after `waiting`, by a counting sort, and returns where they stop. Those that wait for
 * tags go last, since most cells have no tags. A draft with no starts is left out.
 */
function sortRows(drafts: int, stop: int, waiting: int): int {
  const isSorted = get(Field.valued) && stop - drafts >= FEWEST_SORTED * Row.size;
  const shapes = !isSorted ? 1 : get(Field.liveWordCount) > 1 ? 4 * LENGTHS : LENGTHS;
  const buckets = get(Table.buckets);
  for (let bucket = 0; bucket < 2 * shapes; bucket++) set(buckets + bucket, 0);
  for (let draft = drafts; draft < stop; draft += Row.size) {
    if (field(draft, Instruction.starts) === 0) continue;
    const bucket =
      buckets +
      shapes * field(field(draft, Instruction.source), Pair.rightIsTag) +
      (shapes > 1 ? shapeOf(draft, shapes) : 0);
    setField(draft, Row.right, bucket);
    set(bucket, get(bucket) + Row.size);
  }
  let next = waiting + Waiting.size;
  for (let bucket = buckets; bucket < buckets + 2 * shapes; bucket++) {
    const size = get(bucket);
    set(bucket, next);
    next += size;
  }
  setField(waiting, Waiting.phrases, get(buckets + shapes));
  setField(waiting, Waiting.tags, next);
  for (let draft = drafts; draft < stop; draft += Row.size) {
    if (field(draft, Instruction.starts) === 0) continue;
    const row = get(field(draft, Row.right));
    set(field(draft, Row.right), row + Row.size);
    const pair = field(draft, Instruction.source);
    const parent = field(pair, Pair.parent);
    const right = field(pair, Pair.right);
    const word = field(draft, Row.word);
    const fullWords = field(draft, Instruction.fullWords);
    const target = itemCell(parent, 32 * (word - fullWords));
    write(
      row,
      Operation.factorRight,
      target,
      pair,
      itemCell(right, get(Field.end)),
      fullWords,
      field(draft, Instruction.starts),
    );
    setField(row, Row.right, right);
    setField(row, Row.parent, parent);
    setField(row, Row.word, word);
  }
  return next;
}

/**
 * Rows of one word and one length go together, so that the processor can predict the evaluator's loops. The length is
 * the number of starts or, for vector instructions, of groups of four, with 0 for a single start.
 */
function shapeOf(draft: int, shapes: int): int {
  const starts = field(draft, Instruction.starts);
  const groups = (highestBit(starts) >> 2) - (lowestBit(starts) >> 2) + anyBit(starts & (starts - 1));
  return (
    (get(Field.padding) ? groups : countBits(starts)) + (shapes > LENGTHS ? LENGTHS * (field(draft, Row.word) & 3) : 0)
  );
}
