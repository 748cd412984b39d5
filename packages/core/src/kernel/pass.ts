import { vocabularyOf } from "../compile/lookahead.js";
import { tablesOf, type Tables } from "../compile/tables.js";
import { outOfMemory } from "../evaluators/evaluator.js";
import { Unfit, type Values } from "../evaluators/storage.js";
import { isGeneric } from "../evaluators/vector.js";
import type { Enclosure } from "../input.js";
import { Field, Table } from "../planner/layout.js";
import { backward } from "./backward.js";
import { unfit, type Encoding } from "./encodings.js";
import { Items } from "./items.js";
import { notANumber, withoutNaN } from "./not-a-number.js";
import type { Ending, JobResult, Plan, Question } from "./question.js";
import { Run, type Carried } from "./run.js";
import { leastPadding } from "./scaling.js";
import type { Job, Valuation } from "./valuation.js";
import type { Workspace } from "./workspace.js";

/**
 * Plans an input once, and evaluates the plan for each job. A job whose values do not fit its encoding gives nothing.
 *
 * @param alone - False if the results are to be read item by item beside those of another pass.
 */
export function pass(workspace: Workspace, question: Question, jobs: readonly Job<unknown>[], alone: boolean) {
  const { arcs, spans, extent } = question;
  const { structure, goal } = jobs[0].weights;
  const evaluators = workspace.evaluatorsFor(jobs.map(({ encoding }) => encoding));
  const tables = tablesOf(structure, !evaluators.some(isGeneric));
  const keep = extent === "value" ? "nothing" : extent === "outside" ? "instructions" : "items";
  const maySkip = extent === "value" || (extent === "useful" && alone);
  const shortcuts = maySkip && !spans && arcs.length >= LONG && jobs.every(mayRegroup);
  const repeats = !spans && mayRepeat(tables);
  try {
    const run = new Run(workspace, tables, jobs, evaluators, {
      capacity: arcs.length,
      keep,
      shortcuts,
      repeats,
      spans,
    });
    if (extent === "outside") copyEmpties(run, arcs.length);
    const endings = planColumns(run, question, goal);
    run.planner.flush();
    const items = keep === "nothing" ? undefined : new Items(run.tape, run.geometry);
    const { ints } = run.planner;
    const skipped = items && shortcuts ? ints.slice(ints[Table.skipped], ints[Table.predicted]) : undefined;
    const plan = { tables, endings, items, skipped, cells: run.cellCount - run.geometry.column };
    const results = new Map(
      run.valuations.map((one) => [one.job, run.attempt(one, () => resultOf(run, one, plan, question))]),
    );
    return jobs.map((job) => results.get(job));
  } catch (error) {
    if (error instanceof Unfit) return jobs.map(() => undefined);
    throw error instanceof RangeError && /memory|allocation|array length/i.test(error.message) ? outOfMemory() : error;
  }
}

/** Whether products may be taken in any grouping. A forest's values, for one, record the grouping. */
export const mayRegroup = ({ weights, encoding }: Job<unknown>): boolean =>
  encoding.algebra.storage.width > 0 || weights.semiring.commutative === true;

/**
 * Whether a column may repeat an earlier one's instructions. In a large grammar, two columns are seldom alike. A cycle's
 * instruction names its column, and a block marks stale cells, which a recording does not keep.
 */
const mayRepeat = ({ structure, blocks }: Tables): boolean =>
  structure.size <= 256 && structure.cycles.length === 0 && blocks.length === 0;

/** Right recursion is worth looking for from this length on. */
const LONG = 64;

/** Goes through the positions in order. `more` is asked after each whether to go on. */
export function planColumns(
  run: Run,
  { arcs, spans, extent }: Question,
  goal: number,
  more?: (end: number) => boolean,
): Ending[] {
  const { planner } = run;
  const { length, firstInto, finals } = arcs;
  const { tables } = run.geometry;
  const { structure } = tables;
  const vocabulary = vocabularyOf(tables);
  const { readings, lookaheads } = arcs.readBy(vocabulary, goal);
  const anything = extent === "complete" ? vocabulary.anything : undefined;
  if (anything) planner.ints.fill(-1, planner.ints[Table.predicted], planner.ints[Table.asked]);
  const endings: Ending[] = [];
  let carried: Carried[] | undefined;
  for (let end = 0, next = 0; end <= length && (!more || more(end)); end++) {
    if (end > 0) run.fill(end, readings, firstInto[end], firstInto[end + 1], anything ?? lookaheads[end], carried);
    carried = spans?.enclosuresTo(end + 1)?.flatMap((enclosure) => copyEnclosed(run, enclosure));
    for (; next < finals.length && finals[next].position === end && goal >= 0; next++) {
      const cell = end > 0 ? planner.call.copyItem(goal, 0) : -1;
      if (end > 0 ? cell >= 0 : structure.nullable[goal])
        endings.push({ position: end, value: finals[next].value, cell });
    }
    planner.lookAt(lookaheads[end]);
    if (end < length) planner.fileRows(goal);
    for (const outer of arcs.opensFrom.get(end) ?? []) copyPredictions(planner.ints, outer, end);
    run.release();
    run.charge();
  }
  return endings;
}

function copyEnclosed({ planner, geometry }: Run, { outer, inner, labels }: Enclosure): Carried[] {
  const { symbols, labelled } = geometry.tables.structure;
  const carried: Carried[] = [];
  const copy = (symbol: number | undefined) => {
    const cell = symbol === undefined || !labelled[symbol] ? -1 : planner.call.copyItem(symbol, inner.start);
    if (cell >= 0) carried.push({ symbol: symbol!, start: outer.start, cell });
  };
  if (labels) labels.forEach((label) => copy(symbols.get(label)));
  else symbols.forEach(copy);
  return carried;
}

function copyPredictions(ints: Int32Array, from: number, to: number): void {
  const size = ints[Field.symbols];
  const [source, target] = [from, to].map((position) => ints[Table.predicted] + (position >> 5) * size);
  for (let i = 0; i < size; i++) ints[target + i] |= ((ints[source + i] >> from) & 1) << to;
}

/** Gives each position its own cells for the empty values, so that each gets its own outside values. */
function copyEmpties(run: Run, length: number): void {
  const { nullables, firstEmptyCell } = run.geometry.tables;
  const first = run.takeCells(nullables.length * (length + 1));
  [run.planner.ints[Field.empties], run.planner.ints[Field.emptyStride]] = [first, nullables.length];
  for (const { evaluator } of run.valuations) {
    const empties = evaluator.copy([firstEmptyCell, firstEmptyCell + nullables.length]);
    for (let position = 0; position <= length; position++)
      evaluator.paste(first + position * nullables.length, empties);
  }
}

function resultOf<T>(run: Run, valuation: Valuation<T>, plan: Plan, question: Question): JobResult<T> {
  const { job, evaluator, exponents, exponentAt, inputs } = valuation;
  const { weights, encoding } = job;
  const sizes = valuation.itemSizes;

  // A padded run checks an earlier one's value, and nothing else of it is used.
  const isCheck = job.exponents !== undefined;
  let doubt: JobResult<T>["doubt"];
  if (!isCheck && !valuation.isExact) {
    const padded = mayApproximate(job, plan, question) ? encoding.padded!(leastPadding(sizes, inputs)) : undefined;
    doubt = { padded: padded ?? unfit(), exponents };
  }
  if (sizes.greatest >= (encoding.exactBelow ?? NaN) || (encoding.exactBelow && question.extent === "outside")) unfit();
  if (!encoding.algebra.weight && sizes.greatest === Infinity) notANumber();

  const { zero, plus, times } = weights.semiring;
  const totals = plan.endings.map(({ position, value, cell }) => {
    const inside = cell < 0 ? weights.empty[weights.goal] : valuation.decode(cell, exponentAt(position));
    return value === undefined ? inside : times(inside, valuation.partOf(value));
  });
  const value = withoutNaN(totals.length > 0 ? totals.reduce((sum, term) => plus(sum, term)) : zero, zero);

  const held = plan.endings.map(({ cell }) => cell >= 0 && evaluator.get(cell));
  const inside = insideReader(encoding, evaluator.copy(run.tape.savedCells), exponentAt);
  const lenient = question.approximate && mayApproximate(job, plan, question);
  const outsides =
    question.extent === "outside" && !isCheck ? backward(run, valuation, plan, question, sizes, lenient) : undefined;
  valuation.finish();
  const mayCancel = !encoding.log2 && !encoding.algebra.vectors;
  return { plan, value, mayCancel, held, doubt, outsides, inside };
}

/** Made apart from `resultOf`, whose closures would keep the evaluator alive for as long as the answer. */
function insideReader<T>(
  encoding: Encoding<T>,
  saved: Values,
  exponentAt: (position: number) => number,
): JobResult<T>["inside"] {
  const { load } = encoding.algebra.storage;
  return (item, start, end) => encoding.decode(load(saved, item), exponentAt(end) - exponentAt(start));
}

/** A parse with this many cells takes about a millisecond. */
const MANY_CELLS = 2 ** 16;

/** Floats with exponents of their own are exact but slower. That matters only in a parse that is long, dense or large. */
function mayApproximate(
  { encoding }: Job<unknown>,
  { tables, cells }: Plan,
  { arcs, extent, approximate }: Question,
): boolean {
  return (
    encoding.padded !== undefined &&
    (extent === "value" || approximate) &&
    (tables.blocks.length > 0 || arcs.length >= LONG || cells >= MANY_CELLS)
  );
}
