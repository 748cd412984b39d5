/*
 * The planner's memory is one array of 32-bit integers: a header, the grammar's tables, the tables of one parse, and
 * then the rows, which grow. A set of starts is held as masks: start `32 * word + bit` is that bit of that word.
 */

/** Numbers in the header. It begins at 256, since the compiler makes better code if the first kilobyte is unused. */
export const enum Field {
  symbols = 256,
  /** Symbols from this number on are not the child of any step. */
  stepChildren,
  /** Symbols from this number on are helpers that are only ever left children. */
  active,
  leftSets,
  blocks,

  /** 0 if presence is all that is wanted, so that no instructions are written. */
  valued,
  /** 1 if the instructions will also be run backwards. */
  reversible,
  /** 1 if each column's values are saved before the column is cleared. */
  saving,
  /** 1 if items that only pass a right-recursive chain on may be skipped. */
  shortcuts,
  /** One less than the number of values that an evaluator takes at once: 3 for vectors, and otherwise 0. */
  padding,
  /** 1 if every evaluator is a vector one, so that a row's weight can be left to its instruction. */
  allVectors,
  /** 1 if a column may repeat the instructions of an earlier one: see `repeats.ts`. */
  repeats,

  /** The value of an item in the current column is in the cell `column + symbol * stride + start`. */
  column,
  stride,
  /** A nullable symbol's value over the empty string is in the cell `empties + position * emptyStride + its place`. */
  empties,
  emptyStride,
  /** The first cell that has not been handed out. A new cell holds `zero`. */
  nextCell,
  /** Until `nextCell` reaches this, blocks keep their matrices, so that the outside pass need not make them again. */
  matrixLimit,

  /** Where the current column ends. */
  end,
  /** The lowest start at which it has an item; or -1 if the evaluators need not measure the items there. */
  widest,
  hasStale,
  liveWordCount,
  liveSymbolCount,
  /** Where the next instruction goes, and where the buffer for them stops. */
  nextInstruction,
  instructionLimit,
  /** Where the next row goes. */
  nextRow,
  /** The recording is of the cells that start before `recordedCells`. It begins at `firstRecorded`, and grows downward. */
  recordedCells,
  firstRecorded,
  /** Where the instructions begin, in the buffer, for the group of cells that is being recorded. */
  firstOfGroup,
  /** How many times the recording has been found not to hold. */
  failures,
  /** 1 if the instructions since the recording began can be run again: they are all in the buffer, and took no cells. */
  repeatable,
}

/** Arrays, whose offsets are in the header. A pair `xFirst` and `x` is a list for each key. */
export const enum Table {
  /** By symbol. */
  classOf = 288,
  cycleOf,
  /** By symbol, 1 if it is one of the user's. */
  labelled,
  firstClassesFirst,
  firstClasses,
  firstParentsFirst,
  firstParents,
  /** By terminal: the symbol that reads it, and the cell with the production's weight. */
  lexiconFirst,
  lexicon,
  /** By child, a {@link Step} for each step that leaves the child's cycle, and for each that stays within it. */
  stepsFirst,
  steps,
  innerStepsFirst,
  innerSteps,
  /** By cycle: its first and last symbol. */
  cycles,
  /** A {@link Pair} for each. */
  pairs,
  /** By symbol: each left set that has it, and its place in that set. */
  setsOfLeftFirst,
  setsOfLeft,
  /** By left set, where its part of `liveLefts` begins. */
  setFirst,
  /** By block, the offset of a {@link Block}. */
  blockAt,

  /** By word and symbol: the starts of the current column's items. */
  present,
  /** By word and symbol: the starts whose cells were written to although there is no item. */
  stale,
  /** By word and symbol: the starts at which the item is carried over from an enclosed span, and takes no steps. */
  carried,
  /** By word and symbol: where the values of the items have been copied for rows to share, or 0. */
  copies,
  /** By word and symbol: the starts from which a shortcut has skipped items, in any column. */
  skipped,
  /** By word and prediction class: the starts at which a parse of what went before can use it. */
  predicted,
  /** By word: the starts in the current column at which the caller may have a value or a veto. */
  asked,
  /** By word: the starts in the current column at which none of the user's symbols may stand. */
  barred,
  /** By word: the starts of the cells that have items and are not finished, and of the cells that read a token. */
  unfinished,
  scanned,
  /** By symbol: the first word, and the word past the last, of a stretch in which it is known to have every start. */
  filled,
  /** The words in which the current column has items, from the highest. */
  liveWords,
  /** The symbols that the current column has, in order. */
  liveSymbols,
  /** For each 32 symbols, 1 if the current column may have any of them. */
  liveGroups,
  /** By left set: how many of its symbols are live, and each of those with its place in the set. */
  liveLeftCount,
  liveLefts,
  /** By place in `liveWords` and left set: the starts of any of its symbols. */
  setStarts,
  /** By position: where its {@link Waiting} is. */
  waiting,
  /** By position: the first of its cells for the symbols' contexts. */
  contexts,
  /** What the next token allows: see {@link Ahead}. */
  lookahead,
  /** Room for a list of symbols, left sets or rows. */
  list,
  /** A bit for each of a block's right children. */
  blockRights,
  /** Room for a counting sort. */
  buckets,
  /** The lookahead's flags and then `present`, as they were before and after the recorded cells; and a spare for those. */
  stateBefore,
  stateAfter,
  spareState,
  /** Room for recorded instructions. They stop where the buffer begins. */
  recording,
  /** The buffer for instructions. */
  instructions,
  /** Comes last. */
  count,
}

/** A lookahead has a count, a byte of flags for each symbol, and then that many pairs: those whose right child may begin. */
export const enum Ahead {
  pairCount = 0,
  flags = 1,
}

export const enum Flag {
  /** The symbol can begin with a token that comes next. */
  mayBegin = 1,
  /** A token that comes next can follow the symbol, or the input can end after it. */
  mayEnd = 2,
}

export const enum Step {
  parent,
  parentClass,
  /** The cell with the production's weight. */
  weight,
  /** The place among the nullable symbols of the empty sibling on that side, or -1. */
  before,
  after,
  size,
}

/** The binary productions with one parent and one right child. */
export const enum Pair {
  parent,
  right,
  /** 1 if the right child is a tag: a symbol that only ever reads a token. */
  rightIsTag,
  parentClass,
  leftSet,
  /** The first cell of its weights, which has one for each symbol of the left set. */
  weights,
  size,
}

/**
 * A block: see `compile/tensors.ts`. These fields are followed by its parents, its left children and its right children,
 * and then by up to three tables of lists. A table is the `first` and then the `items` of a `Lists`: see `compile/lists.ts`.
 */
export const enum Block {
  parentCount,
  leftCount,
  rightCount,
  /** `parentCount`, rounded up for vector instructions. */
  width,
  /** As in a `Tensor`. A sparse block has 0 for `lineSize`. */
  matrixSize,
  lineSize,
  leftFirst,
  /** The first cell of its weights. */
  weights,
  /** Each table's offset from the block. A dense block has no tables of groups, and 0 here. The links are listed by parent. */
  weightGroups,
  matrixGroups,
  links,
  symbols,
}

/** The productions of a block that have one parent, one left child, and a right child in one group of 32. */
export const enum BlockLink {
  /** A place among the block's left children. */
  left,
  group,
  /** A bit for each right child. */
  rights,
  size,
}

/**
 * A *row* is a pair's left children, found and weighted, waiting at a split for the pair's right child. It has an entry
 * for each of its starts: `⊕ weight ⊗ value(left, start, split)`. It begins with the {@link Instruction} that is to be
 * run in each later column that has the right child, whose `source` is the entries.
 */
export const enum Row {
  /** In the row of a block, the block's number. */
  right = 7,
  parent,
  /** The word that `starts` is in. The instruction's full words come just before it. */
  word,
  size,
}

/** The rows that wait at a position come after this record: those for phrases, for tags, and for blocks. It has where each kind stops. */
export const enum Waiting {
  phrases,
  tags,
  blocks,
  size,
}

/** An instruction applies to each offset `i` in its first `fullWords` words of 32, and then to the bits of `starts`. */
export const enum Instruction {
  operation,
  target,
  source,
  factor,
  fullWords,
  starts,
  /** A second factor. It is the cell of `one` unless every evaluator is a vector one, so only those read it. */
  weight,
  size,
}

export const enum Operation {
  /** `values[target + i] ⊕= values[source + i] ⊗ values[factor]` */
  factorRight,
  /** `values[target + i] ⊕= values[factor] ⊗ values[source + i]` */
  factorLeft,
  /**
   * Checks the items `values[source + i]`, and saves them one after another from `target` on, unless that is 0. Then
   * sets to `zero` the cells `source + i` for the bits of `factor`. `fullWords` is 1 if the first item is in the widest cell.
   */
  release,
  /** `values[target] = values[factor] ⊗ values[target]`, for a span's value. */
  scale,
  /** `values[target] = zero`, for a veto. */
  erase,
  /** Does nothing forwards. Backwards it is `factorRight` for one value, but passes nothing to `source`. */
  credit,
  /** Sums over the ways round cycle number `factor`, in the cell from `source` to `target`. `starts` is 1 if the caller weighs or vetoes a member. */
  closeCycle,
  /** Makes the entries at `target` for the block at `factor`, from its left children in the column at `source`. */
  fileBlock,
  /**
   * The recurrence for the block at `factor`: from the entries at `source`, and the right children that start at
   * `fullWords`, to the column at `target`. Unless `weight` is 0, the matrix is kept there for the outside pass.
   */
  combineBlock,
  /** Runs the recording, which is the instructions from `source` up to `target`. See `repeats.ts`. */
  repeat,
  /** Tells an evaluator that keeps a copy of the recording that the part from `source` up to `factor` is new. */
  record,
}

/** What the host says of an item, if not the cell in which it has put the item's span value. */
export const enum Answer {
  veto = -1,
  nothing = 0,
}

/** The cell that holds `one`. */
export const ONE = 0;
