/* What happens to an item within its own cell: the caller's value or veto, unit steps, and cycles of steps. */
import { add, has, markStale, remove } from "./column.js";
import { emit, emitProduct, emitWeighted, product } from "./emit.js";
import { Answer, Field, Operation, Step, Table } from "./layout.js";
import { ask, field, get, set, type int } from "./memory.js";
import { addBits, at, itemCell, maskIndex, mayEnd, put } from "./tables.js";

/** Goes through a cell's symbols, lowest first. By then an item has all its terms, once its cycle is closed. */
export function finishItems(start: int): void {
  const word = start >> 5;
  const constrained = ((at(Table.asked, word) | at(Table.barred, word)) & (1 << start)) !== 0;
  const stop = get(constrained ? Field.active : Field.stepChildren);
  const masks = get(Table.present) + maskIndex(0, word);
  let closedCycle = -1;
  for (let symbol = 0; symbol < stop; symbol++) {
    if (((get(masks + symbol) >> start) & 1) === 0) {
      if (!at(Table.liveGroups, symbol >> 5)) symbol |= 31;
      continue;
    }
    const cycle = at(Table.cycleOf, symbol);
    if (cycle > closedCycle) {
      closeCycle(cycle, start, constrained);
      closedCycle = cycle;
      symbol = at(Table.cycles, 2 * cycle) - 1;
    } else if (!constrained || cycle >= 0 || weighSpan(symbol, start)) takeSteps(symbol, start, constrained);
  }
}

function isCarried(symbol: int, start: int): boolean {
  return (at(Table.carried, maskIndex(symbol, start >> 5)) & (1 << start)) !== 0;
}

/** An `Answer` about an item in a constrained cell. */
function answerFor(symbol: int, start: int): int {
  if (!at(Table.labelled, symbol) || isCarried(symbol, start)) return Answer.nothing;
  // The host hears of a barred member of a cycle too, since it has to leave that out of the cycle's sum.
  const barred = (at(Table.barred, start >> 5) & (1 << start)) !== 0;
  return barred && at(Table.cycleOf, symbol) < 0 ? Answer.veto : ask(symbol, start);
}

/** Multiplies in the caller's value for an item, or removes the item. Returns whether it is still there. */
function weighSpan(symbol: int, start: int): boolean {
  const answer = answerFor(symbol, start);
  if (answer === Answer.veto) remove(symbol, start);
  else if (answer !== Answer.nothing && get(Field.valued))
    emit(Operation.scale, itemCell(symbol, start), 0, answer, 0, 1);
  return answer !== Answer.veto;
}

/** Applies to a finished item the productions in which it covers the parent's whole span. */
function takeSteps(child: int, start: int, constrained: boolean): void {
  const masks = maskIndex(0, start >> 5);
  const stop = get(Table.steps) + at(Table.stepsFirst, child + 1);
  for (let step = get(Table.steps) + at(Table.stepsFirst, child); step < stop; step += Step.size) {
    const parent = field(step, Step.parent);
    const isWanted = mayEnd(parent) & (at(Table.predicted, masks + field(step, Step.parentClass)) >> start);
    if (!isWanted || (constrained && isCarried(parent, start))) continue;
    addBits(Table.present, masks + parent, 1 << start);
    put(Table.liveGroups, parent >> 5, 1);
    if (!get(Field.valued)) continue;
    if (hasEmptySibling(step)) emitWithEmpty(step, itemCell(parent, start), itemCell(child, start), start);
    else emitProduct(itemCell(parent, start), field(step, Step.weight), itemCell(child, start));
  }
}

/** `values[parent] ⊕= weight ⊗ values[child]`, with the value of the step's empty sibling on its side of the child. */
function emitWithEmpty(step: int, parent: int, child: int, start: int): void {
  const weight = field(step, Step.weight);
  const empty = emptySibling(step, start);
  if (get(Field.allVectors)) emitWeighted(parent, weight, child, empty);
  else if (field(step, Step.after) >= 0) emitProduct(parent, product(weight, child), empty);
  else emitProduct(parent, product(weight, empty), child);
}

function hasEmptySibling(step: int): boolean {
  return (field(step, Step.before) & field(step, Step.after)) >= 0;
}

/** The cell with the value of a step's empty sibling. */
function emptySibling(step: int, start: int): int {
  const stride = get(Field.emptyStride);
  if (field(step, Step.after) < 0) return get(Field.empties) + start * stride + field(step, Step.before);
  // Where each position has its own empty values, the next column needs another cell.
  if (stride !== 0) set(Field.repeatable, 0);
  return get(Field.empties) + get(Field.end) * stride + field(step, Step.after);
}

/** Adds the members of a cycle that its present members lead to, and has the evaluator sum over the ways round. */
function closeCycle(cycle: int, start: int, constrained: boolean): void {
  const first = at(Table.cycles, 2 * cycle);
  const last = at(Table.cycles, 2 * cycle + 1);
  let weighed = 0;
  if (constrained) weighed = followConstrained(first, last, start);
  else for (let member = first; member <= last; member++) add(member, start);
  if (!get(Field.valued)) return;
  if (get(Field.reversible))
    for (let child = first; child <= last; child++) if (has(child, start)) creditSteps(child, start);
  emit(Operation.closeCycle, get(Field.end), start, cycle, 0, weighed);
}

/** Follows a cycle's steps from the members that are not vetoed. Returns 1 if the caller weighs or vetoes any. */
function followConstrained(first: int, last: int, start: int): int {
  let reached = 0;
  for (let member = first; member <= last; member++) if (has(member, start)) put(Table.list, reached++, member);
  let weighed = 0;
  for (let i = 0; i < reached; i++) {
    const child = at(Table.list, i);
    const answer = answerFor(child, start);
    if (answer !== Answer.nothing || isCarried(child, start)) weighed = 1;
    // A vetoed member stays present for now, so that it is not reached again.
    if (answer === Answer.veto) put(Table.list, i, ~child);
    else
      for (
        let step = at(Table.innerStepsFirst, child);
        step < at(Table.innerStepsFirst, child + 1);
        step += Step.size
      ) {
        const parent = at(Table.innerSteps, step + Step.parent);
        if (!has(parent, start)) put(Table.list, reached++, parent);
        add(parent, start);
      }
  }
  for (let i = 0; i < reached; i++) if (at(Table.list, i) < 0) remove(~at(Table.list, i), start);
  if (weighed) for (let member = first; member <= last; member++) markStale(member, start >> 5, 1 << start);
  return weighed;
}

/** Closing a cycle passes outside values among its members only. These instructions pass them on to its steps' weights. */
function creditSteps(child: int, start: int): void {
  const stop = get(Table.innerSteps) + at(Table.innerStepsFirst, child + 1);
  for (let step = get(Table.innerSteps) + at(Table.innerStepsFirst, child); step < stop; step += Step.size) {
    const parent = field(step, Step.parent);
    if (!has(parent, start) || isCarried(parent, start)) continue;
    const weight = field(step, Step.weight);
    const factor = hasEmptySibling(step) ? product(weight, emptySibling(step, start)) : weight;
    emit(Operation.credit, itemCell(parent, start), itemCell(child, start), factor, 0, 1);
  }
}
