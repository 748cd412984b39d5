import { Block as BlockField, Field, ONE, Table } from "../planner/layout.js";
import { layOutBlock, placeWeights, scratchFor } from "./block-layout.js";
import { findBlocks, type Block } from "./blocks.js";
import { collect, concatenate, interleave, listOf, lookUp, numbersWhere, type Lists } from "./lists.js";
import { indexPairs, type Pairs } from "./pairs.js";
import type { Step } from "./steps.js";
import { isTag, type Structure } from "./structure.js";

/**
 * A structure as the planner reads it, and the cells in which evaluators hold its weights. The cells are `one`, the
 * weights of the productions that have children, those of the lexicon, and the nullable symbols' empty values.
 */
export interface Tables {
  readonly structure: Structure;
  /** The first part of the planner's memory: its header, and the grammar's tables. */
  readonly image: Int32Array;
  /** The cell with each production's weight, or -1 if it has no symbols. */
  readonly cellOf: Int32Array;
  /** For each cell before the lexicon's, the rule whose weight it holds, or -1. */
  readonly ruleOfCell: Int32Array;
  readonly firstLexicalCell: number;
  readonly firstEmptyCell: number;
  readonly cellCount: number;
  /** The nullable symbols, in the order of their cells. */
  readonly nullables: Int32Array;
  /** Each block as in the planner's memory, less its links. */
  readonly blocks: readonly Int32Array[];
  /** Cells in which the vector evaluator keeps a copy of each block, and then its scratch space. */
  readonly blockCells: readonly number[];
  readonly scratchCell: number;
  /** The pairs with the right child `right` are numbered from `firstPair[right]` up to `firstPair[right + 1]`. */
  readonly firstPair: Int32Array;
  /** How many integers the planner needs for the left sets' live symbols. */
  readonly leftSetRoom: number;
}

const made = new WeakMap<Structure, { rowsOnly?: Tables; withBlocks?: Tables }>();

/** With `mayUseBlocks`, productions go in blocks where that pays. The generic evaluator cannot multiply those. */
export function tablesOf(structure: Structure, mayUseBlocks: boolean): Tables {
  const known = made.get(structure) ?? {};
  made.set(structure, known);
  if (!mayUseBlocks) return (known.rowsOnly ??= layOut(structure, []));
  if (!known.withBlocks) {
    const blocks = findBlocks(structure);
    known.withBlocks = blocks.length > 0 ? layOut(structure, blocks) : tablesOf(structure, false);
  }
  return known.withBlocks;
}

function layOut(structure: Structure, found: readonly Block[]): Tables {
  const { size, productions, lexicon, cycleOf } = structure;
  const cellOf = new Int32Array(productions.parent.length).fill(-1);
  let cells = ONE + 8;
  const laidOut = found.map((block) => {
    const first = cells;
    cells += block.tensor.size;
    placeWeights(block, first, cellOf);
    return layOutBlock(structure, block, first);
  });
  const blocks = laidOut.map((block) => block.subarray(0, block[BlockField.links]));
  const place = (chosen: Int32Array) => chosen.forEach((production) => (cellOf[production] = cells++));
  const { left, right } = productions;
  const pairs = indexPairs(
    size,
    productions,
    numbersWhere(left.length, (p) => right[p] >= 0 && cellOf[p] < 0),
  );
  place(pairs.productions.items);
  place(numbersWhere(left.length, (production) => left[production] >= 0 && right[production] < 0));
  const firstLexicalCell = cells;
  place(lexicon.items);

  const ruleOfCell = new Int32Array(firstLexicalCell).fill(-1);
  cellOf.forEach(
    (cell, production) => cell >= 0 && cell < firstLexicalCell && (ruleOfCell[cell] = productions.rule[production]),
  );

  const nullables = numbersWhere(size, (symbol) => structure.nullable[symbol] === 1);
  const firstEmptyCell = cells;
  cells += nullables.length;
  const blockCells = blocks.map((block) => (cells += block.length) - block.length);
  const scratchCell = (cells + 7) & ~7;
  const places = new Map(Array.from(nullables, (symbol, i) => [symbol, i]));
  const stepLists = (inner: boolean) =>
    collect(size, (add) => {
      const isInner = ({ child, parent }: Step) => cycleOf[child] >= 0 && cycleOf[child] === cycleOf[parent];
      for (const step of structure.steps.filter((step) => isInner(step) === inner))
        for (const field of [
          step.parent,
          structure.classOf[step.parent],
          cellOf[step.production],
          places.get(step.before),
          places.get(step.after),
        ])
          add(step.child, field ?? -1);
    });

  const image = new ImageBuilder();
  image.header[Field.symbols] = size;
  image.header[Field.stepChildren] = structure.steps.reduce((most, { child }) => Math.max(most, child + 1), 0);
  image.header[Field.active] = structure.active;
  image.header[Field.leftSets] = pairs.leftsOfSet.first.length - 1;
  image.header[Field.blocks] = blocks.length;
  image.table(Table.classOf, structure.classOf);
  image.table(Table.cycleOf, cycleOf);
  image.table(Table.labelled, structure.labelled);
  image.table(
    Table.cycles,
    structure.cycles.flatMap(({ first, last }) => [first, last]),
  );
  image.table(
    Table.blockAt,
    laidOut.map((block) => image.append(block)),
  );
  image.lists(Table.firstClassesFirst, structure.firstClasses);
  image.lists(Table.firstParentsFirst, structure.firstParents);
  image.lists(Table.stepsFirst, stepLists(false));
  image.lists(Table.innerStepsFirst, stepLists(true));
  const readers = lexicon.items;
  image.table(
    Table.lexiconFirst,
    lexicon.first.map((offset) => 2 * offset),
  );
  image.table(Table.lexicon, interleave([lookUp(productions.parent, readers), lookUp(cellOf, readers)]));
  addPairs(image, structure, pairs, cellOf);
  return {
    structure,
    image: image.build(),
    cellOf,
    firstLexicalCell,
    ruleOfCell,
    firstEmptyCell,
    blockCells,
    scratchCell,
    cellCount: scratchCell + Math.max(0, ...found.map(scratchFor)),
    nullables,
    blocks,
    firstPair: pairs.first,
    leftSetRoom: 2 * pairs.leftsOfSet.items.length,
  };
}

function addPairs(image: ImageBuilder, structure: Structure, pairs: Pairs, cellOf: Int32Array): void {
  const { size, classOf } = structure;
  const { parent, right, productions, leftSet, leftsOfSet } = pairs;
  const weights = parent.map((_, pair) => cellOf[productions.items[productions.first[pair]]]);
  const tags = right.map((symbol) => Number(isTag(structure, symbol)));
  image.table(Table.pairs, interleave([parent, right, tags, lookUp(classOf, parent), leftSet, weights]));
  image.table(
    Table.setFirst,
    leftsOfSet.first.map((offset) => 2 * offset),
  );
  const setsOfLeft = collect(size, (add) => {
    for (let set = 0; set + 1 < leftsOfSet.first.length; set++)
      listOf(leftsOfSet, set).forEach((left, place) => (add(left, set), add(left, place)));
  });
  image.lists(Table.setsOfLeftFirst, setsOfLeft);
}

/** Lays arrays end to end after the header, and notes their offsets in it. */
class ImageBuilder {
  readonly header = new Int32Array(Table.count);
  private readonly parts: ArrayLike<number>[] = [this.header];
  private length = this.header.length;

  append(numbers: ArrayLike<number>): number {
    this.parts.push(numbers);
    return (this.length += numbers.length) - numbers.length;
  }

  table(table: Table, numbers: ArrayLike<number>): void {
    this.header[table] = this.append(numbers);
  }

  /** Fills the table `firstTable`, and the table of items that follows it in the header. */
  lists(firstTable: Table, { first, items }: Lists): void {
    this.table(firstTable, first);
    this.table(firstTable + 1, items);
  }

  build(): Int32Array {
    return concatenate(this.parts);
  }
}
