/*
 * How a block's weights lie in cells. They are summed over the *first* child, which leaves a *matrix*, and that is summed
 * over the *second* child. So the weights go by first child, second child and parent, and the matrix by the last two.
 */
import { groupBy, lookUp, numbersWhere, type Lists } from "./lists.js";
import type { Structure } from "./structure.js";

/** Some binary productions, and the symbols that they have in each role. */
export interface Axes {
  readonly productions: Int32Array;
  readonly parents: Int32Array;
  readonly lefts: Int32Array;
  readonly rights: Int32Array;
  /** Whether the left child is the first. That pays where it is one token wide. */
  readonly leftFirst: boolean;
}

export interface Tensor {
  /** The cells in the weights, in the matrix, and in a vector of parents. Those that no production has hold `zero`. */
  readonly size: number;
  readonly matrixSize: number;
  readonly width: number;
  /** In a dense matrix, the cells from one second child to the next. */
  readonly lineSize?: number;
  /** Where each of the block's productions has its weight. */
  readonly offsets: Int32Array;
  /**
   * A sparse tensor leaves out each group of four parents that would hold only `zero`. For each first child, this has
   * the groups of the matrix that its weights add to. For each second child, it has the groups of parents likewise.
   */
  readonly groups?: readonly [weights: Lists, matrix: Lists];
}

/** For each of a block's productions, the places of its parent, its left child and its right child in the block. */
export function placesIn({ size, productions: all }: Structure, block: Axes): Int32Array[] {
  const roles = [all.parent, all.left, all.right];
  return [block.parents, block.lefts, block.rights].map((symbols, role) => {
    const placeOf = new Int32Array(size);
    symbols.forEach((symbol, place) => (placeOf[symbol] = place));
    return lookUp(placeOf, lookUp(roles[role], block.productions));
  });
}

function inOrderOfSumming(structure: Structure, block: Axes) {
  const [parent, left, right] = placesIn(structure, block);
  return block.leftFirst
    ? { parent, first: left, second: right, firsts: block.lefts.length, seconds: block.rights.length }
    : { parent, first: right, second: left, firsts: block.rights.length, seconds: block.lefts.length };
}

export function denseTensor(structure: Structure, block: Axes): Tensor {
  const { parent, first, second, firsts, seconds } = inOrderOfSumming(structure, block);
  const width = (block.parents.length + 7) & ~7;
  const lineSize = (block.parents.length + 1) & ~1;
  // The evaluator reads a whole vector's width from the last line too.
  const matrixSize = ((seconds - 1) * lineSize + width + 7) & ~7;
  const offsets = parent.map((place, i) => first[i] * matrixSize + second[i] * lineSize + place);
  return { size: firsts * matrixSize, matrixSize, width, lineSize, offsets };
}

export function sparseTensor(structure: Structure, block: Axes): Tensor {
  const { parent, first, second, firsts, seconds } = inOrderOfSumming(structure, block);
  const width = (block.parents.length + 3) & ~3;
  const matrix = distinctPairs(
    second,
    seconds,
    parent.map((place) => place >> 2),
    width / 4,
  );
  const weights = distinctPairs(first, firsts, matrix.numberOf, matrix.items.length);
  return {
    size: 4 * weights.items.length,
    matrixSize: 4 * matrix.items.length,
    width,
    offsets: parent.map((place, i) => 4 * weights.numberOf[i] + (place & 3)),
    groups: [weights, matrix],
  };
}

/** The distinct pairs `(key[i], item[i])`, as a sorted list for each key. `numberOf[i]` is where pair `i` is in `items`. */
export function distinctPairs(key: Int32Array, keyCount: number, item: Int32Array, itemCount: number) {
  const sorted = groupBy(keyCount, groupBy(itemCount, numbersWhere(key.length), item).items, key);
  const first = new Int32Array(keyCount + 1);
  const [items, numberOf] = [new Int32Array(key.length), new Int32Array(key.length)];
  let count = 0;
  for (let k = 0; k < keyCount; first[++k] = count)
    for (let next = sorted.first[k]; next < sorted.first[k + 1]; next++) {
      const i = sorted.items[next];
      if (count === first[k] || items[count - 1] !== item[i]) items[count++] = item[i];
      numberOf[i] = count - 1;
    }
  return { first, items: items.slice(0, count), numberOf };
}
