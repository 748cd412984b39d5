import { Block as BlockField, BlockLink } from "../planner/layout.js";
import type { Block } from "./blocks.js";
import { concatenate, interleave, type Lists } from "./lists.js";
import type { Structure } from "./structure.js";
import { distinctPairs, placesIn } from "./tensors.js";

/** Gives a block's productions their cells, from `first` on. A repeated production gets none, and so goes in a row. */
export function placeWeights({ productions, tensor }: Block, first: number, cellOf: Int32Array): void {
  const taken = new Uint8Array(tensor.size);
  tensor.offsets.forEach((offset, i) => {
    if (!taken[offset]) cellOf[productions[i]] = first + offset;
    taken[offset] = 1;
  });
}

/** A block as the planner and the vector evaluator read it. Its weights begin at the cell `weights`. */
export function layOutBlock(structure: Structure, block: Block, weights: number): Int32Array {
  const { parents, lefts, rights, tensor } = block;
  const header = new Int32Array(BlockField.symbols);
  const parts = [header, parents, lefts, rights];
  const append = (field: BlockField, { first, items }: Lists) => {
    header[field] = parts.reduce((length, part) => length + part.length, 0);
    parts.push(first, items);
  };
  header[BlockField.parentCount] = parents.length;
  header[BlockField.leftCount] = lefts.length;
  header[BlockField.rightCount] = rights.length;
  header[BlockField.width] = tensor.width;
  header[BlockField.matrixSize] = tensor.matrixSize;
  header[BlockField.lineSize] = tensor.lineSize ?? 0;
  header[BlockField.leftFirst] = Number(block.leftFirst);
  header[BlockField.weights] = weights;
  if (tensor.groups) {
    append(BlockField.weightGroups, tensor.groups[0]);
    append(BlockField.matrixGroups, tensor.groups[1]);
  }
  append(BlockField.links, linksOf(structure, block));
  return concatenate(parts);
}

/** Each parent's links. */
function linksOf(structure: Structure, block: Block): Lists {
  const [parent, left, right] = placesIn(structure, block);
  const groups = (block.rights.length + 31) >> 5;
  const children = left.map((place, i) => place * groups + (right[i] >> 5));
  const { first, items, numberOf } = distinctPairs(parent, block.parents.length, children, block.lefts.length * groups);
  const rights = new Int32Array(items.length);
  numberOf.forEach((link, i) => (rights[link] |= 1 << right[i]));
  return {
    first: first.map((link) => link * BlockLink.size),
    items: interleave([items.map((both) => Math.floor(both / groups)), items.map((both) => both % groups), rights]),
  };
}

/** The cells in which the evaluator works on a block: a vector of parents, two matrices, and two vectors of children. */
export const scratchFor = ({ lefts, rights, tensor }: Block): number =>
  tensor.width + 2 * tensor.matrixSize + 2 * Math.max(lefts.length, rights.length);
