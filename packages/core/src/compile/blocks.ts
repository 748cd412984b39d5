import { derivable } from "../derivable.js";
import { keepWhere, numbersWhere } from "./lists.js";
import { childrenOf, isTag, type Structure } from "./structure.js";
import { denseTensor, sparseTensor, type Axes, type Tensor } from "./tensors.js";

/** Binary productions that are multiplied as one tensor, dense or sparse. */
export interface Block extends Axes {
  readonly tensor: Tensor;
}

/** A tensor does a product several times as fast as single instructions, so it pays even when it is mostly zeros. */
const LEAST_DENSITY = 0.2;
const FEWEST_PARENTS = 8;
const FEWEST_PRODUCTIONS = 512;

/* Below these limits, rows are as fast as a sparse block, or faster. */
const FEWEST_SPARSE_PRODUCTIONS = 1536;
const FEWEST_PER_PARENT = 16;
/** By what factor the sum over the first child must shrink the tensor. */
const LEAST_REDUCTION = 4;
const SAMPLED_WORDS = 8;

/** Looks for a block among each of four kinds of production, by whether each child is a tag or can be a phrase. */
export function findBlocks(structure: Structure): Block[] {
  const { parent, left, right } = structure.productions;
  const tags = Uint8Array.from({ length: structure.size }, (_, symbol) => Number(isTag(structure, symbol)));
  let sampled: Int32Array | undefined;
  const isCommon = (symbol: number) => (sampled ??= derivableFromSample(structure))[symbol] > 0;
  return [0, 1, 2, 3].flatMap((kind) => {
    const members = numbersWhere(parent.length, (p) => right[p] >= 0 && 2 * tags[left[p]] + tags[right[p]] === kind);
    if (members.length < FEWEST_PRODUCTIONS) return [];
    return denseBlock(structure, members, kind >= 2) ?? sparseBlock(structure, members, kind >= 2, isCommon) ?? [];
  });
}

/** For each symbol, how many of some productions have it in one role: as the parent, say. */
function countUses(size: number, productions: Int32Array, role: Int32Array): Int32Array {
  const uses = new Int32Array(size);
  for (let i = 0; i < productions.length; i++) uses[role[productions[i]]]++;
  return uses;
}

function denseBlock(structure: Structure, productions: Int32Array, leftFirst: boolean): Block | undefined {
  const { parent, left, right } = structure.productions;
  const [parents, lefts, rights] = [parent, left, right].map((role) => {
    const uses = countUses(structure.size, productions, role);
    // A symbol with far fewer productions than the others, as a start symbol has, is no part of the block.
    const least = (LEAST_DENSITY * productions.length) / uses.filter(Boolean).length;
    productions = keepWhere(productions, (production) => uses[role[production]] >= least);
    return numbersWhere(structure.size, (symbol) => uses[symbol] >= least);
  });
  const fewest = Math.max(FEWEST_PRODUCTIONS, LEAST_DENSITY * parents.length * lefts.length * rights.length);
  if (productions.length < fewest || parents.length < FEWEST_PARENTS) return undefined;
  const block = { parents, lefts, rights, leftFirst, productions };
  return { ...block, tensor: denseTensor(structure, block) };
}

/** A grammar with latent symbols has blocks that are mostly empty, but in which each child goes with many others. */
function sparseBlock(
  structure: Structure,
  candidates: Int32Array,
  leftFirst: boolean,
  isCommon: (symbol: number) => boolean,
): Block | undefined {
  const { parent, left, right } = structure.productions;
  // A block works on every parent in every cell. Rows are faster for a parent that has few productions, or is rare.
  const ofParent = countUses(structure.size, candidates, parent);
  const productions = keepWhere(candidates, (production) => ofParent[parent[production]] >= FEWEST_PER_PARENT);
  if (productions.length < FEWEST_SPARSE_PRODUCTIONS) return undefined;
  const [parents, lefts, rights] = [parent, left, right].map((role) => {
    const uses = countUses(structure.size, productions, role);
    // The parts of one split symbol have about as many productions as each other, so this puts them side by side.
    return numbersWhere(structure.size, (symbol) => uses[symbol] > 0).sort((a, b) => uses[b] - uses[a] || a - b);
  });
  if (2 * parents.filter(isCommon).length < parents.length) return undefined;
  const block = { parents, lefts, rights, leftFirst, productions };
  const tensor = sparseTensor(structure, block);
  return tensor.size >= LEAST_REDUCTION * tensor.matrixSize ? { ...block, tensor } : undefined;
}

/**
 * Takes a small sample of the grammar's words, and gives each symbol a number above 0 if it can derive a string of those
 * alone. Such a symbol is likely to be in most charts. One that needs a certain word, as in a lexicalised grammar, is not.
 */
function derivableFromSample({ size, productions, tokens }: Structure): Int32Array {
  const step = Math.ceil(tokens.length / SAMPLED_WORDS);
  const parents = productions.parent.map((parent, p) => (productions.terminal[p] % step > 0 ? -1 : parent));
  return derivable(size, parents, childrenOf(productions));
}
