import { listOf } from "../compile/lists.js";
import { vocabularyOf } from "../compile/lookahead.js";
import { Range } from "../evaluators/evaluator.js";
import { Field } from "../planner/layout.js";
import { unfit } from "./encodings.js";
import type { Outsides, Plan, Question } from "./question.js";
import type { Run } from "./run.js";
import { Extremes, outsideIsExact } from "./scaling.js";
import type { Valuation } from "./valuation.js";

/** The outside pass (Goodman 1999): the instructions of the inside pass, in reverse (Eisner 2016). */
export function backward<T, V>(
  run: Run,
  valuation: Valuation<T, V>,
  plan: Plan,
  { arcs, spans }: Question,
  insides: Extremes,
  approximate: boolean,
): Outsides<T> {
  const { job, evaluator, exponentAt, closeCycle } = valuation;
  const { weights, encoding } = job;
  const { zero, plus, storage } = encoding.algebra;
  const { cellOf, firstLexicalCell, nullables, structure } = plan.tables;
  const { code, releases, savedCells } = run.tape;
  const { length } = arcs;

  const outside = (valuation.outside = (run.cellCount + 3) & ~3);
  run.charge((outside - run.geometry.column) * evaluator.bytesPerCell);
  evaluator.reserve(2 * outside, valuation.ready);
  // Only the weights of this input's words get outside values, so a large lexicon costs nothing.
  const terminals = new Set(
    arcs.readBy(vocabularyOf(plan.tables), weights.goal).readings.flatMap((arc) => arc.terminals),
  );
  const readers = [...terminals].flatMap((terminal) => [...listOf(structure.lexicon, terminal)]);
  for (const production of readers) evaluator.set(outside + cellOf[production], zero);
  evaluator.clear(outside, outside + firstLexicalCell);
  evaluator.clear(outside + run.geometry.column, 2 * outside);

  let total = zero;
  for (const { position, value, cell } of plan.endings.filter((ending) => ending.cell >= 0)) {
    const final = value === undefined ? weights.semiring.one : valuation.partOf(value);
    evaluator.set(outside + cell, valuation.encode(final, exponentAt(length) - exponentAt(position)));
    if (encoding.padded)
      total = plus(total, encoding.algebra.times(evaluator.get(cell), evaluator.get(outside + cell)));
  }
  const sizes = new Extremes();
  for (let end = length; end > 0; end--) {
    const [from, to] = [releases[2 * end], releases[2 * end + 1]];
    evaluator.backward(code, releases[2 * end - 1], to, closeCycle, outside);
    evaluator.forward(code, from, to, closeCycle);
    valuation.resetRange();
    evaluator.forward(code, from, to, closeCycle, outside);
    sizes.note(evaluator.range[Range.least], evaluator.range[Range.greatest]);
  }
  // Values that underflow have a negligible share, so long as the total is not tiny itself.
  const harmless =
    approximate && sizes.greatest < Infinity && ((total as number) > 2 ** -200 || plan.endings.length === 0);
  if (encoding.log2 && !harmless && !outsideIsExact(sizes, insides, valuation.inputs)) unfit();
  if (!encoding.algebra.weight && sizes.greatest === Infinity) throw new TypeError("its plus or times gave NaN");

  const items = evaluator.copy(savedCells, outside);
  spans?.forEach((symbol, start, end, cell) =>
    storage.store(items, plan.items!.find(symbol, start, end), evaluator.get(outside + cell)),
  );
  const firstEmpty = run.planner.ints[Field.empties];
  const empties = evaluator.copy([firstEmpty, firstEmpty + nullables.length * (length + 1)], outside);
  const phrasal = evaluator.copy([0, firstLexicalCell], outside);
  const lexical = new Map(readers.map((production) => [production, evaluator.get(outside + cellOf[production])]));
  const heldFor = (production: number) => {
    const cell = cellOf[production];
    return cell < 0 ? zero : cell < firstLexicalCell ? storage.load(phrasal, cell) : (lexical.get(production) ?? zero);
  };
  const decode = (held: V, exponent: number) =>
    held === zero ? weights.semiring.zero : encoding.decode(held, exponent);

  const { constants } = valuation;
  const hasShares = encoding.padded && (total as number) > 2 ** -200 && plan.endings.every(({ cell }) => cell >= 0);
  function addShares(counts: Float64Array): void {
    const [weight, around, scale] = [constants as Float64Array, phrasal as Float64Array, 1 / (total as number)];
    addByRule(counts, plan.tables.ruleOfCell, weight, around, scale);
    for (const [production, held] of lexical) {
      const rule = structure.productions.rule[production];
      if (rule >= 0) counts[rule] += weight[cellOf[production]] * ((held as number) * scale);
    }
  }

  return {
    item: (item, start, end) =>
      decode(storage.load(items, item), exponentAt(length) - exponentAt(end) + exponentAt(start)),
    production: (production) => decode(heldFor(production), exponentAt(length)),
    empty: (place, position) => decode(storage.load(empties, position * nullables.length + place), exponentAt(length)),
    readers,
    addShares: hasShares ? addShares : undefined,
  };
}

/** A dense grammar has very many cells. In a function of its own, V8 compiles this loop once and keeps `scale` unboxed. */
function addByRule(
  counts: Float64Array,
  ruleOfCell: Int32Array,
  weight: Float64Array,
  around: Float64Array,
  scale: number,
) {
  for (let cell = 0; cell < around.length; cell++) {
    const rule = ruleOfCell[cell];
    if (rule >= 0) counts[rule] += weight[cell] * (around[cell] * scale);
  }
}
