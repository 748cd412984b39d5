/*
 * Blocks. `parent = ⊕ weight ⊗ left ⊗ right` is two products of a vector with a matrix: the weights are summed
 * over one child, and the result over the other. Every arithmetic here commutes, so the order is free. The sum over a
 * tag comes first, since it then serves every span beside that token.
 */
import { Block } from "../src/planner/layout.js";
import { addOne, address, BLOCKS, one, zero } from "./arithmetic.js";
import { clear, multiply, multiplySparse, unmultiply, unmultiplySparse } from "./matrices.js";

/** The host puts these at `BLOCKS`: the column's stride, the cell of the scratch space, and the cell of each block. */
function setting(index: i32): i32 {
  return load<i32>(BLOCKS + ((<usize>index) << 2));
}

let parents: usize;
let lefts: usize;
let rights: usize;
let parentCount: i32;
let leftCount: i32;
let rightCount: i32;
let leftFirst: bool;
let weights: usize;
/** Which groups of four the weights and the matrix have, or 0 in a dense block. */
let weightGroups: usize;
let matrixGroups: usize;
/** The bytes in a vector of parents, in the matrix that is left after the first sum, and in a line of it if it is dense. */
let vectorBytes: usize;
let matrixBytes: usize;
let lineBytes: usize;
/** Scratch space: the values of the parents and of the children, a matrix, and outside values for the last two. */
let parentValues: usize;
let children: usize;
let childOutsides: usize;
let matrix: usize;
let matrixOutsides: usize;

function tableOf(block: usize, name: Block): usize {
  const offset = load<i32>(block + 4 * name);
  return offset === 0 ? 0 : block + 4 * offset;
}

function open(number: i32): void {
  const block = address(setting(2 + number));
  parentCount = load<i32>(block + 4 * Block.parentCount);
  leftCount = load<i32>(block + 4 * Block.leftCount);
  rightCount = load<i32>(block + 4 * Block.rightCount);
  leftFirst = load<i32>(block + 4 * Block.leftFirst) !== 0;
  weights = address(load<i32>(block + 4 * Block.weights));
  parents = block + 4 * Block.symbols;
  lefts = parents + 4 * parentCount;
  rights = lefts + 4 * leftCount;
  vectorBytes = 8 * load<i32>(block + 4 * Block.width);
  matrixBytes = 8 * load<i32>(block + 4 * Block.matrixSize);
  lineBytes = 8 * load<i32>(block + 4 * Block.lineSize);
  weightGroups = tableOf(block, Block.weightGroups);
  matrixGroups = tableOf(block, Block.matrixGroups);
  parentValues = address(setting(1));
  matrix = parentValues + vectorBytes;
  matrixOutsides = matrix + matrixBytes;
  children = matrixOutsides + matrixBytes;
  childOutsides = children + 8 * max(leftCount, rightCount);
}

function item(column: usize, symbols: usize, index: i32): usize {
  return column + ((<usize>(load<i32>(symbols + 4 * index) * setting(0))) << 3);
}

/** Copies some symbols' values at one start of the column into a vector. */
function gather(vector: usize, column: usize, symbols: usize, count: i32): void {
  for (let i = 0; i < count; i++) store<f64>(vector + 8 * i, load<f64>(item(column, symbols, i)));
}

/** Adds a vector to the column. It skips zeros, so that it leaves alone the cells that hold no item. */
function scatter(vector: usize, column: usize, symbols: usize, count: i32): void {
  for (let i = 0; i < count; i++)
    if (load<f64>(vector + 8 * i) !== zero()) addOne(item(column, symbols, i), one(vector + 8 * i));
}

function entryBytes(): usize {
  return leftFirst ? matrixBytes : 8 * leftCount;
}

/** The first sum: `target` becomes the matrix for some first children. */
function sumFirst(target: usize, firsts: usize): void {
  const count = leftFirst ? leftCount : rightCount;
  clear(target, matrixBytes);
  if (weightGroups) multiplySparse(target, firsts, count, weights, weightGroups);
  else multiply(target, firsts, count, weights, matrixBytes, matrixBytes);
}

/** The second sum: `parentValues` from some second children and a matrix. */
function sumSecond(seconds: usize, lines: usize): void {
  const count = leftFirst ? rightCount : leftCount;
  clear(parentValues, vectorBytes);
  if (matrixGroups) multiplySparse(parentValues, seconds, count, lines, matrixGroups);
  else multiply(parentValues, seconds, count, lines, lineBytes, vectorBytes);
}

export function fileBlock(number: i32, entries: usize, column: usize, starts: i32): void {
  open(number);
  for (let bits = starts; bits !== 0; bits &= bits - 1, entries += entryBytes()) {
    gather(leftFirst ? children : entries, column + 8 * ctz(bits), lefts, leftCount);
    if (leftFirst) sumFirst(entries, children);
  }
}

/** `kept` is the first of the cells in which to leave the matrix for the outside pass, or 0. */
export function combineBlock(number: i32, column: usize, entries: usize, split: usize, starts: i32, kept: i32): void {
  open(number);
  if (kept) matrix = address(kept);
  gather(children, split, rights, rightCount);
  if (!leftFirst) sumFirst(matrix, children);
  for (let bits = starts; bits !== 0; bits &= bits - 1, entries += entryBytes()) {
    sumSecond(leftFirst ? children : entries, leftFirst ? entries : matrix);
    scatter(parentValues, column + 8 * ctz(bits), parents, parentCount);
  }
}

/** The reverse of `sumFirst`, from `children`. `around` has the matrix's outside values. */
function unsumFirst(around: usize, outside: usize): void {
  const count = leftFirst ? leftCount : rightCount;
  if (weightGroups) unmultiplySparse(around, children, count, weights, weightGroups, childOutsides, outside + weights);
  else unmultiply(around, children, count, weights, matrixBytes, matrixBytes, childOutsides, outside + weights);
}

/** The reverse of `sumSecond`. `parentValues` has the parents' outside values. */
function unsumSecond(seconds: usize, lines: usize, secondOutsides: usize, lineOutsides: usize): void {
  const count = leftFirst ? rightCount : leftCount;
  if (matrixGroups) unmultiplySparse(parentValues, seconds, count, lines, matrixGroups, secondOutsides, lineOutsides);
  else unmultiply(parentValues, seconds, count, lines, lineBytes, vectorBytes, secondOutsides, lineOutsides);
}

export function unfileBlock(number: i32, entries: usize, column: usize, starts: i32, outside: usize): void {
  open(number);
  for (let bits = starts; bits !== 0; bits &= bits - 1, entries += entryBytes()) {
    const start = column + 8 * ctz(bits);
    if (leftFirst) {
      gather(children, start, lefts, leftCount);
      clear(childOutsides, 8 * leftCount);
      unsumFirst(outside + entries, outside);
    }
    scatter(leftFirst ? childOutsides : outside + entries, outside + start, lefts, leftCount);
  }
}

export function uncombineBlock(
  number: i32,
  column: usize,
  entries: usize,
  split: usize,
  starts: i32,
  kept: i32,
  outside: usize,
): void {
  open(number);
  gather(children, split, rights, rightCount);
  clear(childOutsides, 8 * rightCount);
  clear(parentValues, vectorBytes);
  if (!leftFirst) {
    if (kept) matrix = address(kept);
    else sumFirst(matrix, children);
    clear(matrixOutsides, matrixBytes);
  }
  for (let bits = starts; bits !== 0; bits &= bits - 1, entries += entryBytes()) {
    gather(parentValues, outside + column + 8 * ctz(bits), parents, parentCount);
    if (leftFirst) unsumSecond(children, entries, childOutsides, outside + entries);
    else unsumSecond(entries, matrix, outside + entries, matrixOutsides);
  }
  if (!leftFirst) unsumFirst(matrixOutsides, outside);
  scatter(childOutsides, outside + split, rights, rightCount);
}
