/*
 * Real weights are held as doubles and kept in range. Each position has an exponent, and an item is held as its value
 * times `2^(exponent at its end - exponent at its start)`. That respects `times`, costs no accuracy, and needs only a
 * factor on each arc. Where values lie too far apart even so, the parse finds that out, and is run in another way.
 */
import { Range } from "../evaluators/evaluator.js";

/** By what factor the widest items may drift from 1 before they are brought back. */
const DRIFT = 2 ** 24;
/** The most powers of two by which they are moved at once. */
const LARGEST_CORRECTION = 128;
/** A result that underflows is wrong by 2^-1074 at most, which is lost in rounding beside this. */
const SAFE = 2 ** -1000;

/** What to add to the next position's exponent, to bring a column like the last one back towards 1. */
export function correction(range: Float64Array): number {
  const widest = range[Range.widest];
  range[Range.widest] = 0;
  if (widest === 0 || (widest * DRIFT > 1 && widest < DRIFT)) return 0;
  return Math.max(-LARGEST_CORRECTION, Math.min(LARGEST_CORRECTION, -Math.round(Math.log2(widest))));
}

/** How many columns to go before checking the drift again, if the last correction was `steady` columns ago. */
export const columnsUnchecked = (steady: number): number => Math.min(steady >> 1, 8);

/** Reads the positions' exponents. Answers hold this function, so it must not keep a parse's memory alive. */
export const exponentsIn = (exponents: readonly number[]) => (position: number) => exponents[position] ?? 0;

/** The sizes of some values that are not `zero`. */
export class Extremes {
  least = 1;
  greatest = 1;

  note(least: number, greatest = least): this {
    if (least < this.least) this.least = least;
    if (!(greatest <= this.greatest)) this.greatest = greatest;
    return this;
  }
}

/** The most by which an error in one product can be multiplied before it reaches an item: by three other factors. */
const gain = (...all: Extremes[]) => Math.max(...all.map(({ greatest }) => greatest)) ** 3;

/** Whether every item is so large that no product which underflowed can have changed it. */
export function insideIsExact(items: Extremes, hasZero: boolean, constants: Extremes): boolean {
  // An item of 0 may really be 0, as in one part of a product, but only if nothing underflowed.
  return items.least >= SAFE * gain(items, constants) && (!hasZero || (items.least * constants.least) ** 2 >= SAFE);
}

/** Whether no product in the outside pass can have underflowed. Only then is an outside value of 0 really 0. */
export function outsideIsExact(outsides: Extremes, items: Extremes, constants: Extremes): boolean {
  return (
    outsides.greatest < Infinity &&
    outsides.least * (items.least * constants.least) ** 2 >= SAFE * gain(items, constants)
  );
}

/** Whether no context of a prefix can have underflowed. Each is another context times an item and at most two weights. */
export function contextsAreExact(contexts: Extremes, items: Extremes, constants: Extremes): boolean {
  return contexts.least * items.least * constants.least ** 2 >= SAFE * gain(contexts, items, constants);
}

/** What to add to each product to be sure of making a far larger error than underflow does. See `Encoding.padded`. */
export const leastPadding = (items: Extremes, constants: Extremes): number => 2 ** -970 * gain(items, constants);
