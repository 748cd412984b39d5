/* Earley's prediction, as a filter: an item is made only where a parse of the input to its left can use it. */
import { afterBlockRow, blockOf, firstLink, leftStarts, parentOf, rightsOf } from "./blocks.js";
import { Block, BlockLink, Field, Instruction, Row, Table, Waiting } from "./layout.js";
import { field, get, lowestBit, type int } from "./memory.js";
import { addBits, at, firstRow, isPredicted, maskIndex, mayBegin, predictedStarts, put, rowStop } from "./tables.js";

/** Predicts at the column's end what the rows there wait for, or `goal` at position 0, and all that can begin those. */
export function predict(goal: int): void {
  const position = get(Field.end);
  let count = position === 0 && goal >= 0 ? offer(at(Table.classOf, goal), 1, 0) : 0;
  const stop = rowStop(position, Waiting.tags);
  count = offerRights(firstRow(position), stop, count);
  for (let row = stop; row < rowStop(position, Waiting.blocks); row = afterBlockRow(row))
    count = offerBlockRights(row, count);
  offerFirstClasses(count);
}

function offerRights(first: int, stop: int, count: int): int {
  for (let row = first; row < stop; row += Row.size) count = offer(at(Table.classOf, field(row, Row.right)), 1, count);
  return count;
}

/** Offers the right children of the links whose left child is there and whose parent is predicted. */
function offerBlockRights(row: int, count: int): int {
  const block = blockOf(row);
  // `blockRights` has the right children that are still in question. After a few parents, there are mostly none.
  let open = findUnpredictedRights(block);
  for (let i = 0; open > 0 && i < field(block, Block.parentCount); i++) {
    const wanted = field(row, Instruction.starts) & predictedStarts(parentOf(block, i), field(row, Row.word));
    const stop = wanted === 0 ? 0 : firstLink(block, i + 1);
    for (let link = firstLink(block, i); link < stop; link += BlockLink.size) {
      const group = field(link, BlockLink.group);
      let rights = field(link, BlockLink.rights) & at(Table.blockRights, group);
      if (rights === 0 || (leftStarts(row, link) & wanted) === 0) continue;
      put(Table.blockRights, group, at(Table.blockRights, group) & ~rights);
      for (; rights !== 0; rights &= rights - 1, open--)
        count = offer(at(Table.classOf, get(rightsOf(block) + 32 * group + lowestBit(rights))), 1, count);
    }
  }
  return count;
}

/** Puts in `blockRights` the right children that may begin here but are not yet predicted. Returns their number. */
function findUnpredictedRights(block: int): int {
  let count = 0;
  for (let i = 0; i < field(block, Block.rightCount); i++) {
    const right = get(rightsOf(block) + i);
    if ((i & 31) === 0) put(Table.blockRights, i >> 5, 0);
    if (!mayBegin(right) || isPredicted(right, get(Field.end))) continue;
    addBits(Table.blockRights, i >> 5, 1 << i);
    count++;
  }
  return count;
}

/** Goes through the list, which grows meanwhile, and predicts all that can begin each class in it. */
function offerFirstClasses(count: int): void {
  for (let done = 0; done < count; done++) {
    const above = at(Table.list, done);
    const stop = at(Table.firstClassesFirst, above + 1);
    for (let i = at(Table.firstClassesFirst, above); i < stop; i++)
      count = offer(at(Table.firstClasses, i), mayBegin(at(Table.firstClasses, i)), count);
  }
}

/** If `wanted` is 1, predicts a class, and adds it to the `count` in the list if it is new. Returns the new count. */
function offer(predictionClass: int, wanted: int, count: int): int {
  const position = get(Field.end);
  const mask = maskIndex(predictionClass, position >> 5);
  const fresh = wanted & (~at(Table.predicted, mask) >> position);
  addBits(Table.predicted, mask, fresh << position);
  put(Table.list, count, predictionClass);
  return count + fresh;
}
