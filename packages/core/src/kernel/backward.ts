import { listOf } from "../compile/lists.js";
import { vocabularyOf } from "../compile/lookahead.js";
import { Range } from "../evaluators/evaluator.js";
import { Field } from "../planner/layout.js";
import { unfit } from "./encodings.js";
import { readOutsides } from "./outsides.js";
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
  const hasShares = encoding.padded && (total as number) > 2 ** -200 && plan.endings.every(({ cell }) => cell >= 0);
  return readOutsides(job, plan.tables, {
    items,
    empties: evaluator.copy([firstEmpty, firstEmpty + nullables.length * (length + 1)], outside),
    phrasal: evaluator.copy([0, firstLexicalCell], outside),
    lexical: new Map(readers.map((production) => [production, evaluator.get(outside + cellOf[production])])),
    weights: valuation.constants,
    total: hasShares ? (total as number) : undefined,
    exponentAt,
    length,
  });
}
