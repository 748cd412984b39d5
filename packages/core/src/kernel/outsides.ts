import type { Tables } from "../compile/tables.js";
import type { Values } from "../evaluators/storage.js";
import type { Outsides } from "./question.js";
import type { Job } from "./valuation.js";

/** Outside values as an evaluator held them. They are copies, so they keep none of its memory alive. */
interface Held<V> {
  /** By item. */
  readonly items: Values;
  /** By position and nullable symbol. */
  readonly empties: Values;
  /** By cell, for the productions that have children. */
  readonly phrasal: Values;
  /** By production, for those that read a token of the input. */
  readonly lexical: ReadonlyMap<number, V>;
  /** The productions' weights, by cell. */
  readonly weights: Values;
  /** The input's value, if it is a double that expected counts can be divided by. */
  readonly total: number | undefined;
  readonly exponentAt: (position: number) => number;
  /** The last position. */
  readonly length: number;
}

/** Reads what the outside pass left, in the job's semiring. */
export function readOutsides<T, V>(job: Job<T, V>, tables: Tables, held: Held<V>): Outsides<T> {
  const { items, empties, phrasal, lexical, total, exponentAt, length } = held;
  const { cellOf, firstLexicalCell, nullables } = tables;
  const { zero, storage } = job.encoding.algebra;
  const decode = (value: V, exponent: number) =>
    value === zero ? job.weights.semiring.zero : job.encoding.decode(value, exponent);
  const heldFor = (production: number) => {
    const cell = cellOf[production];
    return cell < 0 ? zero : cell < firstLexicalCell ? storage.load(phrasal, cell) : (lexical.get(production) ?? zero);
  };
  return {
    item: (item, start, end) =>
      decode(storage.load(items, item), exponentAt(length) - exponentAt(end) + exponentAt(start)),
    production: (production) => decode(heldFor(production), exponentAt(length)),
    empty: (place, position) => decode(storage.load(empties, position * nullables.length + place), exponentAt(length)),
    readers: [...lexical.keys()],
    addShares: total === undefined ? undefined : (counts) => addShares(counts, tables, held as Held<number>, 1 / total),
  };
}

function addShares(counts: Float64Array, tables: Tables, held: Held<number>, scale: number): void {
  const { ruleOfCell, cellOf, structure } = tables;
  const [weights, outsides] = [held.weights as Float64Array, held.phrasal as Float64Array];
  for (let cell = 0; cell < outsides.length; cell++) {
    const rule = ruleOfCell[cell];
    if (rule >= 0) counts[rule] += weights[cell] * (outsides[cell] * scale);
  }
  for (const [production, outside] of held.lexical) {
    const rule = structure.productions.rule[production];
    if (rule >= 0) counts[rule] += weights[cellOf[production]] * (outside * scale);
  }
}
